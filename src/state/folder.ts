// Finds and creates the folder for numbump's lock, journal and temporary files. It is never in the work tree.
import { accessSync, constants, lstatSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { NumbumpError, unlessFault } from '../core/basics/errors.ts';
import { checkOwnership } from '../git/ownership.ts';
import type { Repository } from '../git/repository.ts';
import { attempt, onFile } from '../system/files.ts';
import { share } from './sharing.ts';

export interface State {
  folder: string;
  /** The repository's root, or else the folder that the run was started in. */
  root: string;
  /** Undefined outside git, where all of a user's runs share one folder. */
  repository?: Repository;
}

export const stateFolderOf = ({ gitDir }: Repository): string => join(gitDir, 'numbump');

/**
 * A repository's state. Throws if git refuses it as another user's, since our files would block that user's commits.
 */
export function stateOf(repository: Repository): State {
  checkOwnership(repository);
  return { folder: stateFolderOf(repository), root: repository.root, repository };
}

const isWritable = (folder: string): boolean => attempt(() => accessSync(folder, constants.W_OK) ?? true) ?? false;

function userFolder(): string {
  const os = process.getBuiltinModule('node:os');
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const home = attempt(os.homedir);
  const base = XDG_STATE_HOME || LOCALAPPDATA || (home && isWritable(home) && join(home, '.local', 'state'));
  if (base) return join(base, 'numbump');
  const shared = join(os.tmpdir(), `numbump-${process.getuid?.() ?? 'user'}`);
  const owner = attempt(() => lstatSync(shared).uid) ?? process.getuid?.();
  if (process.getuid && owner !== process.getuid())
    throw new NumbumpError(`${shared} belongs to another user. Set XDG_STATE_HOME to a folder of your own`);
  return shared;
}

/** The state for a run that needs no git. It is in the user's own folder if the repository is missing or unusable. */
export function stateForFolder(cwd: string, repository: Repository | undefined): State {
  const inRepository = repository && isWritable(repository.gitDir) && unlessFault(() => stateOf(repository));
  return inRepository || { folder: userFolder(), root: cwd };
}

/** Creates the state folder. In .git, parent folders are not created, so that a deleted repository stays deleted. */
export function makeStateFolder({ folder, repository }: State): void {
  if (attempt(() => lstatSync(folder, { throwIfNoEntry: false }))) return;
  if (repository) attempt(() => mkdirSync(folder));
  else onFile(folder, () => mkdirSync(folder, { recursive: true, mode: 0o700 }));
}

export function shareState({ folder, repository }: State): void {
  share(repository, () => [folder, ...(attempt(() => readdirSync(folder)) ?? []).map((name) => join(folder, name))]);
}

export const TEMPORARY_PREFIX = 'tmp-';
let temporaries = 0;

/** A new path for a temporary file in the state folder. If a killed run leaves the file, the next run removes it. */
export const temporaryIn = ({ folder }: State, kind: string): string =>
  join(folder, `${TEMPORARY_PREFIX}${kind}-${process.pid}-${temporaries++}`);

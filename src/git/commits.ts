// Finds the commits that a run compares with: HEAD, the main branch and their merge base.
import { existsSync, lstatSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { NumbumpError } from '../core/basics/errors.ts';
import { quoted } from '../core/basics/suggest.ts';
import { attempt } from '../system/files.ts';
import { type Repository, readLine } from './repository.ts';
import { askGit } from './run.ts';

export interface Head {
  /** Undefined before the first commit. */
  commit?: string;
  /** Undefined when HEAD is detached. */
  branch?: string;
}

const OBJECT_ID = /^[\da-f]{40,64}$/;

export function resolveCommit(repository: Repository, name: string): Promise<string | undefined> {
  return askGit(repository, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`]);
}

export async function readHead(repository: Repository): Promise<Head> {
  const file = join(repository.gitDir, 'HEAD');
  // With core.preferSymlinkRefs, it is a link to the branch's file.
  const head = attempt(() => (lstatSync(file).isSymbolicLink() ? `ref: ${readlinkSync(file)}` : readLine(file))) ?? '';
  if (OBJECT_ID.test(head)) return { commit: head };
  // A reftable repository keeps a dummy in HEAD, and a packed ref has no file. For those, git is asked.
  const plain = /^ref: (refs\/heads\/[^.].*)$/.exec(head)?.[1];
  const ref = plain ?? (await askGit(repository, ['symbolic-ref', '--quiet', 'HEAD']));
  const loose = (plain && readLine(join(repository.commonDir, plain))) ?? '';
  return {
    commit: OBJECT_ID.test(loose) ? loose : await resolveCommit(repository, 'HEAD'),
    branch: ref?.replace(/^refs\/heads\//, ''),
  };
}

const isShallow = ({ commonDir }: Repository): boolean => existsSync(join(commonDir, 'shallow'));
const UNSHALLOW = 'Fetch the history with "git fetch --unshallow" (on GitHub Actions, check out with fetch-depth: 0)';

/** The latest commit of a branch that the user names. A clone may have that branch only as `origin/NAME`. */
export async function resolveBase(repository: Repository, name: string): Promise<string> {
  const commit = (await resolveCommit(repository, name)) ?? (await resolveCommit(repository, `origin/${name}`));
  if (commit) return commit;
  const branch = name.replace(/^origin\//, '');
  const fetch = `Check the name, or fetch it with "git fetch origin ${branch}:refs/remotes/origin/${branch}"`;
  throw new NumbumpError(
    `the base ${quoted(name)} is not in this clone. ${fetch}${isShallow(repository) ? `. The clone is shallow too. ${UNSHALLOW}` : ''}`,
  );
}

export async function defaultBase(repository: Repository): Promise<string> {
  const remote = await askGit(repository, ['symbolic-ref', '--quiet', '--short', 'refs/remotes/origin/HEAD']);
  for (const name of [remote, 'main', 'master', 'origin/main', 'origin/master']) {
    if (name && (await resolveCommit(repository, name))) return name;
  }
  const fetch = `This clone is shallow: run "git remote set-branches origin '*'" and "git fetch --unshallow"`;
  throw new NumbumpError(
    `"per: branch" needs a main branch, and there is no origin/HEAD, main or master. ${isShallow(repository) ? fetch : 'Set "base" in the config'}`,
  );
}

export async function mergeBase(repository: Repository, commit: string, tip: string, tipName: string): Promise<string> {
  const base = await askGit(repository, ['merge-base', commit, tip]);
  if (base) return base;
  if (isShallow(repository))
    throw new NumbumpError(`this shallow clone lacks the merge base with ${tipName}. ${UNSHALLOW}`);
  throw new NumbumpError(
    `this branch shares no history with ${tipName}. Name another base, or limit the rule with "branches"`,
  );
}

export async function isBaseBranch(repository: Repository, branch: string | undefined, base: string): Promise<boolean> {
  if (branch === undefined || branch === base) return branch === base;
  const ref = await askGit(repository, [
    'rev-parse',
    '--verify',
    '--quiet',
    '--symbolic-full-name',
    '--end-of-options',
    base,
  ]);
  return ref?.replace(/^refs\/(heads|remotes\/[^/]+)\//, '') === branch;
}

/** The latest commits, on any branch, that changed a file. */
export async function commitsTouching(repository: Repository, path: string, count: number): Promise<string[]> {
  const listed = await askGit(repository, [
    'rev-list',
    '--all',
    '--reflog',
    '--full-history',
    `--max-count=${count}`,
    '--',
    path,
  ]);
  return listed ? listed.split('\n') : [];
}

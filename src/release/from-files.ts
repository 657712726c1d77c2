// Drafts the commit of a one-off run.
import { dirname } from 'node:path';
import { findConfig } from '../config/load.ts';
import { ignoreFault } from '../core/basics/errors.ts';
import { readText } from '../core/paths/snapshot.ts';
import { Owners } from '../core/rules/owners.ts';
import { locate, tryLocate } from '../core/search/index.ts';
import { decode } from '../core/text/encoding.ts';
import type { Repository } from '../git/repository.ts';
import { indexSpelling } from '../git/spelling.ts';
import type { OneOffWrites } from '../one-off/run.ts';
import { type BumpedFile, spread } from '../one-off/spread.ts';
import { inSubmoduleError } from '../one-off/submodule.ts';
import { SnapshotStore } from '../snapshots/store.ts';
import { relativePath } from '../system/files.ts';
import { type DraftedRun, uncommittedError } from './draft.ts';
import type { MovedValue } from './names.ts';

const valuesOf = ({ name, rewrite, search, bumper }: BumpedFile): MovedValue[] =>
  locate(search, decode(name, rewrite.before)).map((hit) => ({
    place: `${name} ${hit.start}`,
    hit,
    to: bumper.next(hit),
    name,
  }));

/** A warning, if a rule has its value or a copy in this file. */
async function unusedRuleWarning({ name, location }: BumpedFile, repository: Repository): Promise<string | undefined> {
  const config = await findConfig(repository, dirname(location));
  const owners = config && new Owners(config.rules, new SnapshotStore(repository).working());
  const [owner] = (await owners?.naming(relativePath(repository.root, location))) ?? [];
  if (!config || !owner) return undefined;
  const { source, each } = owner.rule;
  return `${name} belongs to the rule at ${source}, but the config is not used when files are named, so that rule's copies, changelog and tag are ignored. To release with them, leave the file out and use ${each ? '--package' : '--rule'}`;
}

export async function draftFiles(writes: OneOffWrites, cwd: string, repository: Repository): Promise<DraftedRun> {
  const asTracked = indexSpelling(repository);
  const pathOf = ({ location }: BumpedFile): string => asTracked(relativePath(repository.root, location));
  const committed = new SnapshotStore(repository).index();
  const isCommitted = await Promise.all(
    writes.bumped.map(async (bumped) => {
      const file = await readText(committed, pathOf(bumped));
      return file && tryLocate(bumped.search, file)?.length;
    }),
  );
  // A glob may bring generated files along with the project's own.
  const uncommitted = writes.bumped.find(
    ({ required }, at) => !isCommitted[at] && (required || !isCommitted.some(Boolean)),
  );
  if (uncommitted) throw inSubmoduleError(uncommitted, cwd, repository) ?? uncommittedError(uncommitted.name);
  const [draft] = (await spread(writes.bumped, cwd, true, repository)).indexes;
  const paths = new Set(draft.entries.map(({ path }) => path));
  const moved = writes.bumped.filter((bumped) => paths.has(pathOf(bumped))).flatMap(valuesOf);
  const followed = moved.length ? undefined : writes.bumped.flatMap(valuesOf);
  for (const bumped of writes.bumped) {
    // A broken config does not stop a run on named files.
    const warning = await unusedRuleWarning(bumped, repository).catch(ignoreFault);
    if (warning) return { writes, draft, moved, followed, warnings: [warning] };
  }
  return { writes, draft, moved, followed, warnings: [] };
}

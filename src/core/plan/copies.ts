// Brings a value's copies into step with it: the rule's `sync` places, and lock files.

import { checkPresetLimits } from '../ecosystems/index.ts';
import { lockEntries, lockPaths, namesInLock } from '../ecosystems/lock-files.ts';
import { ignoreFault } from '../errors.ts';
import { parentOf } from '../glob.ts';
import { type Search, tryLocate } from '../locators/index.ts';
import type { Hit } from '../locators/types.ts';
import { noFilesError, targetsOf } from '../rules/folders.ts';
import { type RuleInFolder, readText, type Snapshot, type SyncPlace, type Workspace } from '../rules/rule.ts';
import type { TextFile } from '../text/encoding.ts';
import { inFile } from '../text/position.ts';
import type { EditList } from './edit-list.ts';
import type { Context } from './triggers.ts';
import { type Located, openTarget } from './values.ts';

/** The places of one copy in every snapshot, and how it spells the value. */
interface CopySpots {
  spots: Located[];
  spell(value: string, hit: Hit): string;
  /** The lock files that in turn follow this copy. */
  followers: CopySpots[];
}

async function spotsAcross(
  snapshots: Snapshot[],
  path: string,
  find: (file: TextFile, snapshot: Snapshot) => Promise<Hit[] | undefined>,
  search?: Search,
): Promise<Located[]> {
  const inSnapshot = async (snapshot: Snapshot): Promise<Located[]> => {
    const file = await readText(snapshot, path);
    return file ? ((await find(file, snapshot)) ?? []).map((hit) => ({ snapshot, file, hit, search })) : [];
  };
  return (await Promise.all(snapshots.map(inSnapshot))).flat();
}

export type LockSurroundings = Pick<Workspace, 'subject' | 'mirrors' | 'list' | 'exists' | 'resolve'>;

export async function findLockCopies(
  manifest: string,
  search: Search,
  workspace: LockSurroundings,
): Promise<CopySpots[]> {
  if (!search.lock) return [];
  const lock = search.lock;
  const { subject, mirrors, list, exists, resolve } = workspace;
  return Promise.all(
    lockPaths(lock, manifest, exists).map(async (path, _, [nearest]) => {
      const names = await namesInLock(
        lock,
        path,
        { path: manifest, key: search.key },
        { read: (other) => readText(subject, other), list },
      );
      // A broken lock file further up is most likely another project's.
      const find = (file: TextFile, snapshot: Snapshot): Promise<Hit[] | undefined> =>
        snapshot === subject && parentOf(path) === parentOf(nearest)
          ? lockEntries(lock, file, names)
          : lockEntries(lock, file, names).catch(ignoreFault);
      const spots = await spotsAcross([subject, ...mirrors], resolve(path), find);
      return { spots, spell: lock.spell ?? ((value: string) => value), followers: [] };
    }),
  );
}

export async function findSyncCopies(copy: SyncPlace, scope: RuleInFolder, context: Context): Promise<CopySpots[]> {
  const { workspace, request } = context;
  const found = await Promise.all(
    (await targetsOf(copy, scope, workspace)).map(async (target) => {
      const [{ file, hits, search, miss }] = await Promise.all([
        openTarget(target, copy, scope, context),
        ...workspace.mirrors.map((snapshot) => snapshot.read(target.path).catch(ignoreFault)),
      ]);
      if (miss) return { miss };
      const own = file ? hits.map((hit) => ({ snapshot: workspace.subject, file, hit, search })) : [];
      const spots = [
        ...own,
        ...(await spotsAcross(workspace.mirrors, target.path, async (other) => tryLocate(search, other), search)),
      ];
      const spell = (value: string, { match, value: former }: Hit): string => {
        const result = copy.to?.evaluate({ value, match, now: request.now }) ?? value;
        if (search.preset) checkPresetLimits(search.preset, former, result);
        return result;
      };
      return { copy: { spots, spell, followers: await findLockCopies(target.path, search, workspace) } };
    }),
  );
  const copies = found.flatMap((entry) => entry.copy ?? []);
  if (!copies.length && !scope.rule.each) throw found[0]?.miss?.() ?? noFilesError(scope, 'sync');
  return copies;
}

/** The value that copies follow: in the subject, and where it stands in the mirrors. */
interface Source {
  snapshot: Snapshot;
  value: string;
  mirrors: Located[];
}

/** Sets the subject's copies. A mirror's copies follow if its source does, except those that the user set otherwise. */
export function setCopies({ spots, spell, followers }: CopySpots, source: Source, rule: string, draft: EditList): void {
  const own = spots.filter(({ snapshot }) => snapshot === source.snapshot);
  const formerValues = new Set(own.map(({ hit }) => hit.value));
  for (const spot of spots) {
    const { snapshot, file, hit } = spot;
    const spelled = (value: string): string => inFile(file, () => spell(value, hit), hit.start);
    const origin = source.mirrors.find((mirror) => mirror.snapshot === snapshot);
    const follows =
      origin &&
      draft.valueAt(origin) === source.value &&
      (formerValues.has(hit.value) || hit.value === spelled(origin.hit.value));
    if (snapshot === source.snapshot || follows) draft.set(spot, spelled(source.value), rule);
  }
  const mirrors = spots.filter(({ snapshot }) => snapshot !== source.snapshot);
  for (const follower of own.length ? followers : []) {
    setCopies(follower, { snapshot: source.snapshot, value: draft.valueAt(own[0]), mirrors }, rule, draft);
  }
}

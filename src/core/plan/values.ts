// Reads one of a rule's files in every snapshot, and lines its values up across them.

import { type Bumper, createBumper, tryNext } from '../bumper.ts';
import { ignoreFault } from '../errors.ts';
import { checkSize, MAX_FILE_BYTES } from '../limits.ts';
import { checkIsNumber, locate, missError, type Search, searchFor, tryLocate } from '../locators/index.ts';
import type { Hit } from '../locators/types.ts';
import type { Target } from '../rules/folders.ts';
import { type Place, type RuleInFolder, readText, type Snapshot } from '../rules/rule.ts';
import { pairValues } from '../text/align.ts';
import { binaryFileError, type TextFile } from '../text/encoding.ts';
import { followSpans } from '../text/follow.ts';
import { inFile, PlacedError } from '../text/position.ts';
import { findFormerSelf } from './renames.ts';
import type { Context } from './triggers.ts';

/** A value in one snapshot's version of a file. */
export interface Located {
  snapshot: Snapshot;
  file: TextFile;
  hit: Hit;
  /** Undefined if the file does not parse. */
  search?: Search;
}

/** One value of the subject, with its partners. */
export interface Slot extends Located {
  base?: Hit;
  tip?: Hit;
  mirrors: Located[];
}

export interface Site {
  scope: RuleInFolder;
  path: string;
  search: Search;
  bumper: Bumper;
  slots: Slot[];
  baseFile?: TextFile;
}

interface Opened {
  search: Search;
  file?: TextFile;
  hits: Hit[];
  /** Why there are no hits, unless the file is merely untracked. */
  miss?: () => unknown;
}

/** The subject's values in a target. Finding none is an error only if the target is required. */
export async function openTarget(
  target: Target,
  place: Place,
  { rule }: RuleInFolder,
  { workspace }: Context,
): Promise<Opened> {
  const { path, name, required } = target;
  const [file, search] = await Promise.all([workspace.subject.read(path), searchFor(place.finder, name)]);
  if (typeof file === 'object' && !place.finder.all) checkSize(name, file.bytes.length, MAX_FILE_BYTES);
  const hits = typeof file === 'object' ? locate(search, file) : [];
  if (typeof file === 'object' && hits.length) {
    for (const hit of hits) inFile(file, () => checkIsNumber(hit));
    return { search, file, hits };
  }
  // `git add -N` leaves an empty file in the index, which the commit will not hold.
  const isOnlyIntended =
    typeof file === 'object' &&
    !file.bytes.length &&
    workspace.subject.kind === 'index' &&
    !workspace.baseline(rule)?.changes.some((change) => change.path === path);
  if ((!file || isOnlyIntended) && (await workspace.workTree.read(path))) return { search, hits };
  const miss = (): unknown => {
    if (file) return file === 'binary' ? binaryFileError(name) : missError(search, file);
    return new PlacedError(
      name,
      `no such file, but the rule at ${rule.source} names it. Create it, or correct the rule`,
    );
  };
  if (required) throw miss();
  return { search, hits, miss };
}

/** For each hit of `file`, its partner in another version of that file. */
export function partnersIn(
  other: TextFile | undefined,
  file: TextFile,
  hits: Hit[],
  search: Search,
  bumper: Bumper,
): (Hit | undefined)[] {
  if (!other || other.text === file.text) return other ? hits : [];
  const results = new Map<Hit, string | undefined>();
  const follows = (old: Hit, now: Hit): boolean => {
    if (!results.has(old)) results.set(old, tryNext(bumper, old));
    return results.get(old) === now.value;
  };
  const pairs = pairValues(
    { text: other.text, hits: tryLocate(search, other) ?? [] },
    { text: file.text, hits },
    follows,
  );
  return hits.map((hit) => pairs.get(hit));
}

/** A half-typed file must still get the new number, or its next commit would take the number back. */
function spotsIn(
  snapshot: Snapshot,
  mirror: TextFile,
  { file, hits, search }: Required<Omit<Opened, 'miss'>>,
  bumper: Bumper,
): (Located | undefined)[] {
  if (mirror.text === file.text || tryLocate(search, mirror)) {
    return partnersIn(mirror, file, hits, search, bumper).map((hit) => hit && { snapshot, file: mirror, hit, search });
  }
  return followSpans(file.text, hits, mirror.text).map((start, index) =>
    start === undefined ? undefined : { snapshot, file: mirror, hit: { start, value: hits[index].value } },
  );
}

export async function openSite(target: Target, scope: RuleInFolder, context: Context): Promise<Site | Opened> {
  const { workspace, request } = context;
  const { path } = target;
  const baseline = workspace.baseline(scope.rule);
  // Asked for together, so that git is called once.
  const [opened, baseAtPath, tipFile, ...mirrorFiles] = await Promise.all([
    openTarget(target, scope.rule, scope, context),
    ...[baseline?.snapshot, workspace.tip, ...workspace.mirrors].map((snapshot) =>
      readText(snapshot, path).catch(ignoreFault),
    ),
  ]);
  const { file, hits, search } = opened;
  if (!file) return opened;

  const recipe = request.bump ? { ...scope.rule.recipe, bump: request.bump, to: undefined } : scope.rule.recipe;
  const bumper = createBumper(recipe, search, request.now);
  const baseFile = baseAtPath ?? (baseline && (await findFormerSelf(file, hits, search, bumper, baseline)));
  const [bases, tips] = [baseFile, tipFile].map((other) => partnersIn(other, file, hits, search, bumper));
  const mirrors = mirrorFiles.map((mirror, index) =>
    mirror ? spotsIn(workspace.mirrors[index], mirror, { file, hits, search }, bumper) : [],
  );
  const slots = hits.map((hit, index) => ({
    snapshot: workspace.subject,
    file,
    hit,
    search,
    base: bases[index],
    tip: tips[index],
    mirrors: mirrors.flatMap((spots) => spots[index] ?? []),
  }));
  return { scope, path, search, bumper, slots, baseFile };
}

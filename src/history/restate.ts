// Tells the planner what the values of a new commit count as. A step that numbump took is taken back, so that the
// planner can take it again from the corrected parent. A value that a person typed stays, if it is high enough.
import { tryNext } from '../core/bumper.ts';
import { ignoreFault } from '../core/errors.ts';
import type { Hit } from '../core/locators/types.ts';
import { type IsResult, knownResults } from '../core/plan/next-value.ts';
import { keepingPrereleases } from '../core/plan/prerelease.ts';
import { isSameSeries } from '../core/plan/restart.ts';
import type { Plan, Restated, Value } from '../core/plan/types.ts';
import { partnersIn, partnersOf } from '../core/plan/values.ts';
import { readText, type Snapshot } from '../core/snapshot.ts';
import type { TextFile } from '../core/text/encoding.ts';
import { classifyMove, classifyReplay, type Ends, type HookResult, type Kind, type Move } from './classify.ts';
import { decide, type Facts, hasSameBase, type Situation } from './decide.ts';

/** A parent as git made it, and as it has been corrected. */
export interface Side {
  made: Snapshot;
  corrected: Snapshot;
}

/** A commit's files, and its parent's. */
export interface Versions {
  before: Snapshot;
  after: Snapshot;
}

/** A commit that a new one was made from. Where git does not tell, the new commit is its own original. */
export interface Original extends Versions {
  hookResult(paths: (string | undefined)[], hit: Hit): Promise<HookResult | undefined>;
  /** The commits that changed a file, among those that the new parent has and this one's parent has not. */
  upstream(path: string): Promise<Versions[]>;
}

/** A new commit that is not a merge. */
export interface NewCommit {
  parent: Side;
  originals: Original[];
  situation: Situation;
}

/** Another version of the file that holds these values. It may have had its former name there. */
async function versionIn(snapshot: Snapshot, [{ file, baseFile }]: Value[]): Promise<TextFile | undefined> {
  const read = (path: string): Promise<TextFile | undefined> => readText(snapshot, path).catch(ignoreFault);
  return (await read(file.path)) ?? (baseFile && read(baseFile.path));
}

/** For each snapshot, the partners that a file's values have in it. */
const partnersAcross = (values: Value[], snapshots: Snapshot[]): Promise<(Hit | undefined)[][]> =>
  Promise.all(snapshots.map(async (snapshot) => partnersOf(values, await versionIn(snapshot, values))));

/** For each of a file's values, what a commit changed it from and to. A new value, or a restarted one, has no `from`. */
async function endsIn({ before, after }: Versions, values: Value[]): Promise<Partial<Ends>[]> {
  const [{ file, search, bumper }] = values;
  const [old, now] = await Promise.all([versionIn(before, values), versionIn(after, values)]);
  const hits = values.map(({ hit }) => hit);
  const restarts = now && !isSameSeries(search, now, old);
  const [from, to] = [restarts ? undefined : old, now].map((other) => partnersIn(other, file, hits, search, bumper));
  return values.map((_, at) => ({ from: from[at], to: to[at] }));
}

/** Tells whether one value is a step from another: by any rule that owns it, or by a merge. */
async function stepsOf(value: Value, plan: Plan): Promise<IsResult> {
  const isResult = await knownResults(value, plan);
  const ofMerge = keepingPrereleases(value.bumper, plan.now);
  return (from, to) =>
    tryNext(ofMerge, from) === to || isResult({ ...from, start: value.base?.start ?? from.start }, to);
}

/** A value that was typed upstream too is no change any more, although numbump has stepped past it since. */
async function isTypedUpstream(
  typed: string,
  original: Original,
  values: Value[],
  at: number,
  isStep: IsResult,
): Promise<boolean> {
  const commits = await original.upstream(values[0].file.path);
  const moves = await Promise.all(commits.map(async (commit) => (await endsIn(commit, values))[at]));
  return moves.some(({ from, to }) => from && to?.value === typed && from.value !== typed && !isStep(from, typed));
}

/** A new place that moved with a rule's other places in its original moves with them from their new base. */
function followOtherPlaces(value: Value, { outcomes }: Plan): Restated {
  const others = outcomes.find(({ values }) => values.includes(value))?.values ?? [];
  const together = others.filter(({ isDue, file }) => isDue && (value.rule.when || file === value.file));
  const [base, ...more] = new Set(together.flatMap((other) => other.base?.value ?? []));
  return base === undefined || more.length ? undefined : { final: value.bumper.next({ ...value.hit, value: base }) };
}

/** For each of a file's values: what happened to it in the commit, and what it counts as. */
export async function restateCommit(
  values: Value[],
  plan: Plan,
  commit: NewCommit,
): Promise<{ kind?: Kind; restated: Restated }[]> {
  const { parent, originals } = commit;
  const [{ file, baseFile, rule }] = values;
  const [[made, corrected], allEnds, isStep] = await Promise.all([
    partnersAcross(values, [parent.made, parent.corrected]),
    Promise.all(originals.map((original) => endsIn(original, values))),
    stepsOf(values[0], plan),
  ]);
  const askHook = (original: Original, hit: Hit): Promise<HookResult | undefined> =>
    original.hookResult([file.path, baseFile?.path], hit);

  async function moveIn(original: Original, { from, to }: Partial<Ends>, at: number): Promise<Move | undefined> {
    if (!from || !to) return undefined;
    const [value, was] = [{ ...values[at], rule: plan.rules[rule.index] }, made[at]?.value ?? from.value];
    const kind = await classifyMove({ from, to }, value, isStep, () => askHook(original, to));
    const isPassed = kind === 'typed' && was !== from.value && !value.bumper.isAhead(to.value, was);
    return {
      from,
      to,
      kind: isPassed && (await isTypedUpstream(to.value, original, values, at, isStep)) ? 'stepped' : kind,
    };
  }

  /** A commit counts as reworded only for a value that it changes just as its original did, from the same base. */
  async function situationOf(facts: Facts, at: number): Promise<Situation> {
    const { value, change, moves } = facts;
    if (commit.situation !== 'reworded') return commit.situation;
    if (!hasSameBase(facts)) return 'replayed';
    if (change.kind !== 'untouched')
      return moves.length === 1 && moves[0].to.value === value.hit.value ? 'reworded' : 'replayed';
    // A commit that was made without its bump stays so. But the watched change may have been added at a stop.
    const ask = (original: Original, index: number) => askHook(original, allEnds[index][at].to ?? value.hit);
    return value.isDue && (await Promise.all(originals.map(ask))).some((hook) => hook?.isDue) ? 'reworded' : 'replayed';
  }

  /** The parent has no such value: the commit adds it, or restarts it. */
  async function restateNew(value: Value, moves: (Move | undefined)[], at: number): Promise<Restated> {
    const first = moves.lastIndexOf(undefined);
    const [start, later] = [allEnds[first]?.[at].to, moves.slice(first + 1) as Move[]];
    if (!start || (later.at(-1)?.to ?? start).value !== value.hit.value) return undefined;
    if (later.some(({ kind }) => kind === 'typed')) return undefined;
    const mayFollow = value.isDue && !value.restarts && !value.target;
    const hook = mayFollow ? await askHook(originals[first], start) : undefined;
    const followed = hook?.hasBase && hook.result === start.value ? followOtherPlaces(value, plan) : undefined;
    // In a squash, this takes back the steps of the later commits.
    return followed ?? start.value;
  }

  return Promise.all(
    values.map(async (value, at) => {
      const [was, base] = [made[at], corrected[at]];
      const found = await Promise.all(originals.map((original, index) => moveIn(original, allEnds[index][at], at)));
      if (!was || !base) return { restated: await restateNew(value, found, at) };
      const moves = found.filter((move) => move !== undefined);
      const change = classifyReplay(value, was, moves, isStep);
      // What was typed in a reverted commit is not what the revert means.
      if (commit.situation === 'reverted') change.to = value.hit;
      const facts = { value, change, moves, was, base, now: plan.now };
      return { kind: change.kind, restated: decide(await situationOf(facts, at), facts) };
    }),
  );
}

/** A merge's values count as the corrected value of the side that they came from. `fork` is the merge base. */
export async function restateMerge(values: Value[], plan: Plan, sides: Side[], fork: Snapshot): Promise<Restated[]> {
  const snapshots = [fork, ...sides.flatMap(({ made, corrected }) => [made, corrected])];
  const [[forked, ...others], isStep] = await Promise.all([
    partnersAcross(values, snapshots),
    stepsOf(values[0], plan),
  ]);
  return values.map(({ hit, bumper, isDue }, at) => {
    const parents = sides.flatMap((_, index) => {
      const [was, now] = [others[2 * index][at], others[2 * index + 1][at]];
      return was && now ? { was, now } : [];
    });
    const highest = (among: typeof parents): (typeof parents)[number] | undefined =>
      among.reduce((a, b) => (a && !bumper.isAhead(b.now.value, a.now.value) ? a : b), among.at(0));
    // A side that left the value alone need not be passed: the other side may have lowered it on purpose.
    const top = highest(parents.filter(({ now }) => now.value !== forked[at]?.value));
    const taken = highest(parents.filter(({ was }) => was.value === hit.value));
    const isStepped = !taken && parents.some(({ was }) => isStep(was, hit.value));
    const isCorrected = parents.some(({ was, now }) => was.value !== now.value);
    const held = (isStepped && isCorrected ? top : taken)?.now.value ?? hit.value;
    return isDue && top && bumper.isAhead(top.now.value, held) ? top.now.value : held;
  });
}

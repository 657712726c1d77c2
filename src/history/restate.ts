// Tells the planner what the values of a new commit count as. A step that numbump took is taken back, so that the
// planner can take it again from the corrected parent. A value that a person typed stays, if it is high enough.
import { tryNext } from '../core/bumper.ts';
import { ignoreFault } from '../core/errors.ts';
import type { Hit } from '../core/locators/types.ts';
import { type IsResult, knownResults } from '../core/plan/next-value.ts';
import { keepingPrereleases } from '../core/plan/prerelease.ts';
import type { Plan, Restated, Value } from '../core/plan/types.ts';
import { partnersOf } from '../core/plan/values.ts';
import { readText, type Snapshot } from '../core/snapshot.ts';
import { classifyMove, classifyReplay, type HookResult, type Kind, type Move } from './classify.ts';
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

/** The partners of a file's values in other snapshots, where the file may have had its former name. */
async function partnersAcross(values: Value[], snapshots: Snapshot[]): Promise<(Hit | undefined)[][]> {
  const [{ file, baseFile }] = values;
  const read = async (snapshot: Snapshot): Promise<(Hit | undefined)[]> =>
    partnersOf(
      values,
      (await readText(snapshot, file.path)) ?? (baseFile && (await readText(snapshot, baseFile.path))),
    );
  return Promise.all(snapshots.map((snapshot) => read(snapshot).catch((error) => ignoreFault(error) ?? [])));
}

/** For each commit, and each of a file's values, how the commit moved it. Undefined if it is missing on either side. */
async function movesAcross(values: Value[], commits: Versions[]): Promise<(Omit<Move, 'kind'> | undefined)[][]> {
  return Promise.all(
    commits.map(async ({ before, after }) => {
      const [from, to] = await partnersAcross(values, [before, after]);
      return values.map((_, at) => from[at] && to[at] && { from: from[at], to: to[at] });
    }),
  );
}

/** Tells whether one value is a step from another: by any rule that owns it, or by a merge. */
async function stepsOf(value: Value, plan: Plan): Promise<IsResult> {
  const isResult = await knownResults(value, plan);
  const ofMerge = keepingPrereleases(value.bumper, plan.now);
  return (from, to) =>
    tryNext(ofMerge, from) === to || isResult({ ...from, start: value.base?.start ?? from.start }, to);
}

/** A commit counts as reworded only for a value that it changes just as its original did, from the same base. */
function situationOf({ situation }: NewCommit, facts: Facts): Situation {
  const { value, change, moves } = facts;
  const isAsItWas = change.kind === 'untouched' || (moves.length === 1 && moves[0].to.value === value.hit.value);
  return situation === 'reworded' && !(hasSameBase(facts) && isAsItWas) ? 'replayed' : situation;
}

/** For each of a file's values: what happened to it in the commit, and what it counts as. */
export async function restateCommit(
  values: Value[],
  plan: Plan,
  commit: NewCommit,
): Promise<{ kind?: Kind; restated: Restated }[]> {
  const { parent, originals } = commit;
  const [{ file, baseFile, rule }] = values;
  const [[made, corrected], originalMoves, isStep] = await Promise.all([
    partnersAcross(values, [parent.made, parent.corrected]),
    movesAcross(values, originals),
    stepsOf(values[0], plan),
  ]);

  /** A value that was typed upstream too is no change any more, although numbump has stepped past it since. */
  async function isTypedUpstream(at: number, { from, to }: Omit<Move, 'kind'>, original: Original): Promise<boolean> {
    const was = (made[at] as Hit).value;
    if (from.value === was || values[at].bumper.isAhead(to.value, was)) return false;
    const moves = (await movesAcross(values, await original.upstream(file.path))).flatMap((each) => each[at] ?? []);
    return moves.some(
      (move) => move.to.value === to.value && move.from.value !== to.value && !isStep(move.from, to.value),
    );
  }

  async function moveIn(original: Original, index: number, at: number): Promise<Move[]> {
    const move = originalMoves[index][at];
    if (!move) return [];
    const askHook = (): Promise<HookResult | undefined> => original.hookResult([file.path, baseFile?.path], move.to);
    const kind = await classifyMove(move, { ...values[at], rule: plan.rules[rule.index] }, isStep, askHook);
    return [{ ...move, kind: kind === 'typed' && (await isTypedUpstream(at, move, original)) ? 'stepped' : kind }];
  }

  return Promise.all(
    values.map(async (value, at) => {
      const [was, base] = [made[at], corrected[at]];
      if (!was || !base) return { restated: undefined };
      const moves = (await Promise.all(originals.map((original, index) => moveIn(original, index, at)))).flat();
      const change = classifyReplay(value, was, moves, isStep);
      // What was typed in a reverted commit is not what the revert means.
      if (commit.situation === 'reverted') change.to = value.hit;
      const facts = { value, change, moves, was, base, now: plan.now };
      return { kind: change.kind, restated: decide(situationOf(commit, facts), facts) };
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

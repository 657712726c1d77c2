// What the values of a commit that git has just made stand for. A step that numbump took is taken back, so that the
// planner can take it again from the corrected parent. A value that a person set stays, if it is high enough.
import { type Bumper, createBumper, tryNext } from '../core/bumper.ts';
import { ignoreFault } from '../core/errors.ts';
import type { Hit } from '../core/locators/types.ts';
import { type IsResult, knownResults } from '../core/plan/next-value.ts';
import { comingRelease, keepingPrereleases } from '../core/plan/prerelease.ts';
import type { Plan, Restated, Value } from '../core/plan/types.ts';
import { partnersOf } from '../core/plan/values.ts';
import { readText, type Snapshot } from '../core/snapshot.ts';
import type { Made } from './made.ts';

/** A parent as git made it, and as it has been corrected. */
export interface Side {
  made: Snapshot;
  corrected: Snapshot;
}

export interface Original {
  before: Snapshot;
  after: Snapshot;
}

export interface Replay extends Side {
  command: Made['command'];
  originals: Original[];
  /** It makes the same change as its originals, under a message of the same level. */
  isFaithful: boolean;
  /** Its change was there already, and only numbers are left of it. */
  isRedundant: boolean;
}

/** One value's history. */
interface Past {
  /** In the parent: as git made it, and as it has been corrected. */
  was: Hit;
  base: Hit;
  moves: { from: Hit; to: Hit }[];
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

/** Any rule's step, from any value of the file. */
async function stepsOf(value: Value, plan: Plan): Promise<IsResult> {
  const isResult = await knownResults(value, plan);
  const own = plan.rules[value.rule.index].recipe;
  const levels = own.bump === 'conventional' ? ['patch', 'minor', 'major'] : [own.bump];
  const bumpers = levels.map((bump) => createBumper({ ...own, bump }, value.search, plan.now));
  const all = [...bumpers, keepingPrereleases(bumpers[0], plan.now)];
  return (from, to) =>
    all.some((bumper) => tryNext(bumper, from) === to) ||
    isResult({ ...from, start: value.base?.start ?? from.start }, to);
}

/** A squash holds the steps of all its commits. */
function isWithinSteps(from: Hit, to: string, steps: number, bumper: Bumper, isStep: IsResult): boolean {
  const next = steps > 1 ? tryNext(bumper, from) : undefined;
  return (
    isStep(from, to) || (next !== undefined && isWithinSteps({ ...from, value: next }, to, steps - 1, bumper, isStep))
  );
}

/** The value that a person meant, if the commit holds one. The merge driver may have stepped past it. */
function setByHand({ hit, bumper }: Value, { was, moves }: Past, isStep: IsResult): string | undefined {
  const first = moves.findIndex(({ from, to }) => from.value !== to.value && !isStep(from, to.value));
  const since = first < 0 ? [] : moves.slice(first).map(({ to }) => to);
  const meant = since.find(({ value }) => value === hit.value) ?? since.findLast((to) => isStep(to, hit.value));
  if (meant) return meant.value;
  const isStepped =
    isWithinSteps(was, hit.value, moves.length, bumper, isStep) ||
    moves.some(({ to }) => to.value === hit.value || isStep(to, hit.value));
  return isStepped ? undefined : hit.value;
}

/** One step from the corrected parent. The planner takes it where the rule is triggered. */
function oneStep(value: Value, { base, moves }: Past, now: Date): Restated {
  const releasedByItself = moves.some(({ from, to }) => comingRelease(from.value) && !comingRelease(to.value));
  const staysUnreleased = comingRelease(base.value) && !comingRelease(value.bumper.next(base)) && !releasedByItself;
  if (staysUnreleased) return { final: keepingPrereleases(value.bumper, now).next(base) };
  return value.isDue ? base.value : { final: value.bumper.next(base) };
}

function restateReplayed(value: Value, past: Past, replay: Replay, isStep: IsResult, now: Date): Restated {
  const { hit, bumper, isDue } = value;
  const { was, base, moves } = past;
  if (replay.isRedundant) return { final: base.value };
  const isSameStart = moves[0]?.from.value === base.value;
  const isAsItWas = isSameStart && moves.length === 1 && moves[0].to.value === hit.value && replay.isFaithful;
  const hadNoStep = moves.every(({ from, to }) => from.value === to.value);
  if (hit.value === was.value) {
    const isReworded = replay.command === 'rebase' && isSameStart && hadNoStep && replay.isFaithful;
    return isReworded || !isDue ? { final: base.value } : oneStep(value, past, now);
  }
  if (isAsItWas || (replay.command === 'revert' && !isDue)) return { final: hit.value };
  const meant = setByHand(value, past, isStep);
  if (meant !== undefined && (bumper.isAhead(meant, base.value) || isSameStart)) return { final: meant };
  // A commit of the number alone, on the parent that it was made for, is as its author meant it.
  if (!isDue && was.value === base.value && (meant === undefined || !moves.length)) return { final: hit.value };
  return oneStep(value, past, now);
}

/** pre-commit has seen an amendment already. All that is left is a level that its old message had chosen. */
function restateAmended(
  { hit, rule }: Value,
  { base, moves: [move] }: Past,
  isOldLevel: (from: Hit) => boolean,
): Restated {
  return rule.per === 'commit' && move?.to.value === hit.value && isOldLevel(move.from) ? base.value : undefined;
}

export async function restateCommit(
  values: Value[],
  plan: Plan,
  replay: Replay,
  oldLevel?: string,
): Promise<Restated[]> {
  const snapshots = [
    replay.made,
    replay.corrected,
    ...replay.originals.flatMap(({ before, after }) => [before, after]),
  ];
  const [[made, corrected, ...others], isStep] = await Promise.all([
    partnersAcross(values, snapshots),
    stepsOf(values[0], plan),
  ]);
  return values.map((value, at) => {
    const [was, base] = [made[at], corrected[at]];
    if (!was || !base) return undefined;
    const moves = replay.originals.flatMap((_, index) => {
      const [from, to] = [others[2 * index][at], others[2 * index + 1][at]];
      return from && to ? { from, to } : [];
    });
    if (replay.command !== 'commit') return restateReplayed(value, { was, base, moves }, replay, isStep, plan.now);
    const old = createBumper({ ...value.rule.recipe, bump: oldLevel }, value.search, plan.now);
    return restateAmended(
      value,
      { was, base, moves },
      (from) => oldLevel !== undefined && tryNext(old, from) === value.hit.value,
    );
  });
}

/** `fork` is the parents' merge base. */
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
    // A side that stayed put holds no value to pass: the other side may have lowered it on purpose.
    const top = highest(parents.filter(({ now }) => now.value !== forked[at]?.value));
    const taken = highest(parents.filter(({ was }) => was.value === hit.value));
    const isStepped = !taken && parents.some(({ was }) => isStep(was, hit.value));
    const isCorrected = parents.some(({ was, now }) => was.value !== now.value);
    const held = (isStepped && isCorrected ? top : taken)?.now.value ?? hit.value;
    return isDue && top && bumper.isAhead(top.now.value, held) ? top.now.value : held;
  });
}

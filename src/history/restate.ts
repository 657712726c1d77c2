// Tells the planner what the values of a new commit count as. A step that numbump took is taken back, so that the
// planner can take it again from the corrected parent. A value that a person typed stays, if it is high enough.

import { remembering } from '../core/basics/remember.ts';
import type { Hit } from '../core/locators/types.ts';
import type { IsResult } from '../core/plan/next-value.ts';
import type { Plan, Restated, Value } from '../core/plan/types.ts';
import { classifyMove, classifyReplay, type Ends, type HookResult, type Kind, type Move } from './classify.ts';
import { decide, type Facts, hasSameBase, type Situation } from './decide.ts';
import { endsIn, partnersAcross, type Side, stepsOf, type Versions } from './versions.ts';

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

/** One value in one original. */
interface InOriginal extends Partial<Ends> {
  askHook(): Promise<HookResult | undefined>;
  /** The same value in each commit that upstream has made since. */
  upstream(): Promise<Partial<Ends>[]>;
}

/** `was` is the value in the new commit's parent. */
async function moveIn(
  { from, to, askHook, upstream }: InOriginal,
  value: Value,
  was: Hit | undefined,
  isStep: IsResult,
): Promise<Move | undefined> {
  if (!from || !to) return undefined;
  const kind = await classifyMove({ from, to }, value, isStep, askHook);
  if (kind !== 'typed' || !was || was.value === from.value || value.bumper.isAhead(to.value, was.value))
    return { from, to, kind };
  // If upstream has typed the same value, that is no change any more, although numbump has stepped past it since.
  const typesIt = (other: Partial<Ends>): boolean =>
    other.to?.value === to.value &&
    Boolean(other.from && other.from.value !== to.value && !isStep(other.from, to.value));
  return { from, to, kind: (await upstream()).some(typesIt) ? 'stepped' : kind };
}

/** A commit counts as reworded only for a value that it changes just as its original did, from the same base. */
async function isReworded(facts: Facts, originals: InOriginal[]): Promise<boolean> {
  const { value, change, moves } = facts;
  if (!hasSameBase(facts)) return false;
  if (change.kind !== 'untouched') return moves.length === 1 && moves[0].to.value === value.hit.value;
  // A commit that was made without its bump is left without it, unless the watched change was added at a stop.
  return value.isDue && (await Promise.all(originals.map(({ askHook }) => askHook()))).some((hook) => hook?.isDue);
}

/** A new place that moved with a rule's other places in its original moves with them from their new base. */
function followOtherPlaces(value: Value, { outcomes }: Plan): Restated {
  const others = outcomes.find(({ values }) => values.includes(value))?.values ?? [];
  const together = others.filter(({ isDue, file }) => isDue && (value.rule.when || file === value.file));
  const [base, ...more] = new Set(together.flatMap((other) => other.base?.value ?? []));
  return base === undefined || more.length ? undefined : { final: value.bumper.next({ ...value.hit, value: base }) };
}

/** For a value that the parent does not have: one of the originals has added it, or has restarted it. */
async function restateNew(
  value: Value,
  originals: InOriginal[],
  moves: (Move | undefined)[],
  plan: Plan,
): Promise<Restated> {
  const first = moves.lastIndexOf(undefined);
  const [start, later] = [originals[first]?.to, moves.slice(first + 1) as Move[]];
  const isTyped = later.some(({ kind }) => kind === 'typed') || originals.at(-1)?.to?.value !== value.hit.value;
  if (!start || isTyped) return undefined;
  const mayFollow = value.isDue && !value.restarts && !value.target;
  const hook = mayFollow ? await originals[first].askHook() : undefined;
  const followed = hook?.hasBase && hook.result === start.value ? followOtherPlaces(value, plan) : undefined;
  // In a squash, this takes back the steps of the later commits.
  return followed ?? start.value;
}

/**
 * For a counter whose upstream version is being corrected, so that git's value belongs to another version. Unless a
 * person chose it, it counts as the parent's value, from which the planner restarts it or counts on.
 */
function restateUnderNewUpstream(
  { hit, base, search }: Value,
  originals: InOriginal[],
  moves: (Move | undefined)[],
  isFromGit: boolean,
): Restated {
  const wasTyped = ({ to }: InOriginal, at: number): boolean =>
    moves[at] ? moves[at].kind === 'typed' : to?.value !== search.restart?.at;
  return isFromGit ? (originals.findLast(wasTyped)?.to ?? base)?.value : hit.value;
}

/** For each of a file's values: what happened to it in the commit, and what it counts as. */
export async function restateCommit(
  values: Value[],
  plan: Plan,
  { parent, originals, situation }: NewCommit,
): Promise<{ kind?: Kind; restated: Restated }[]> {
  const [{ file, baseFile, rule }] = values;
  const [[made, corrected], allEnds, isStep] = await Promise.all([
    partnersAcross(values, [parent.made, parent.corrected]),
    Promise.all(originals.map((original) => endsIn(original, values))),
    stepsOf(values[0], plan),
  ]);
  const upstreamOf = remembering(async (original: Original) =>
    Promise.all((await original.upstream(file.path)).map((commit) => endsIn(commit, values))),
  );
  const inOriginals = (at: number): InOriginal[] =>
    originals.map((original, index) => {
      const { from, to } = allEnds[index][at];
      const askHook = async () => to && original.hookResult([file.path, baseFile?.path], to);
      return { from, to, askHook, upstream: async () => (await upstreamOf(original)).map((ends) => ends[at]) };
    });

  return Promise.all(
    values.map(async (value, at) => {
      const { isUpstreamEdited, restarts } = value;
      const [was, base, sources] = [made[at], isUpstreamEdited ? value.base : corrected[at], inOriginals(at)];
      const asConfigured = { ...value, rule: plan.rules[rule.index] };
      const found = await Promise.all(sources.map((source) => moveIn(source, asConfigured, was, isStep)));
      if (isUpstreamEdited && base && (restarts || !was)) {
        if (situation === 'reverted') return { restated: base.value };
        const { value: held } = value.hit;
        const isFromGit = [was, base, ...sources.map(({ to }) => to)].some(
          (from) => from && (from.value === held || isStep(from, held)),
        );
        return { restated: restateUnderNewUpstream(value, sources, found, isFromGit) };
      }
      if (!was || !base) return { restated: await restateNew(value, sources, found, plan) };
      const moves = found.filter((move) => move !== undefined);
      const change = classifyReplay(value, was, moves, isStep);
      // A revert is meant to restore the old value, not the one that was typed in the reverted commit.
      if (situation === 'reverted') change.to = value.hit;
      const facts = { value, change, moves, was, base, now: plan.now };
      const isChanged = situation === 'reworded' && !(await isReworded(facts, sources));
      return { kind: change.kind, restated: decide(isChanged ? 'replayed' : situation, facts) };
    }),
  );
}

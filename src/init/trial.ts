// Runs a proposed rule through the planner, writing nothing, and keeps the parts of it that work.
import { type Document, parseDocument } from '../config/document.ts';
import { type Config, compileConfig } from '../config/load.ts';
import { ignoreFault, type NumbumpError } from '../core/basics/errors.ts';
import { spansOf } from '../core/locators/types.ts';
import { EVERYTHING } from '../core/paths/snapshot.ts';
import { throwFaults } from '../core/plan/faults.ts';
import { plan } from '../core/plan/plan.ts';
import { fixCopies } from '../core/plan/review.ts';
import type { Span } from '../core/text/align.ts';
import { decode } from '../core/text/encoding.ts';
import type { Repository } from '../git/repository.ts';
import { SnapshotStore } from '../snapshots/store.ts';
import { currentTime } from '../system/clock.ts';
import { isLockFile, pathFrom } from './paths.ts';
import { covers, isCounter, overlaps } from './places/place.ts';
import type { ChosenPlace, LeftOut, Proposal } from './proposal.ts';
import { renderConfig } from './render.ts';

export interface Written extends Span {
  path: string;
}

/** What a bump would write, or why it would fail. */
type Attempt = { written: Written[]; fault?: string };
export type Trial = (proposal: Proposal, bump?: string) => Promise<Attempt>;

export async function compileText(repository: Repository, location: string, text: string): Promise<Config> {
  return compileConfig(
    repository,
    location,
    (await parseDocument(decode('.numbumprc', Buffer.from(text)))) as Document,
  );
}

export type Compile = (proposals: Proposal[]) => Promise<Config>;

export const compilerAt =
  (repository: Repository, location: string): Compile =>
  (proposals) =>
    compileText(repository, location, renderConfig({ proposals, leftOut: [] }));

/** With the bump `none`, a trial writes what `numbump check` would complain of. */
export function trialAt(repository: Repository, location: string, folder: string): Trial {
  const store = new SnapshotStore(repository);
  const subject = store.working();
  const attempt: Trial = async (proposal, bump) => {
    const config = await compilerAt(repository, location)([proposal]);
    const isIdle = bump === 'none';
    const rules = config.rules.map((rule) => (bump && !isIdle ? { ...rule, recipe: { ...rule.recipe, bump } } : rule));
    const parent = {
      rules,
      snapshot: store.workTree,
      ...(isIdle ? { changes: [] } : { changes: [EVERYTHING], floor: store.workTree }),
    };
    const planned = await plan({ rules, parents: [parent], subject, now: currentTime() });
    await fixCopies(planned, rules);
    throwFaults(planned.outcomes);
    const written = planned.edits.rewrites().flatMap(({ path, edits }) =>
      [...edits()].map(({ start, from }) => ({
        path: pathFrom(folder, path),
        start,
        value: from,
      })),
    );
    return { written };
  };
  return (proposal, bump) =>
    attempt(proposal, bump).catch(
      (error) => ignoreFault(error) ?? { written: [], fault: (error as NumbumpError).message },
    );
}

const overlapsWritten = (written: Written[], path: string, span: Span): boolean =>
  written.some((other) => other.path === path && overlaps(other, span));

const isWritten = (written: Written[], { place }: ChosenPlace): boolean =>
  place.hits.every((hit) => spansOf(hit).some((span) => overlapsWritten(written, place.path, span)));

/** Drops the copies that need no `sync` entry: lock files and requirements, which are updated with their manifest. */
async function withoutFollowers(proposal: Proposal, trial: Trial): Promise<Proposal> {
  const hasFollowers = ({ place }: ChosenPlace): boolean => Boolean(place.search.lock ?? place.search.dependents);
  const manifests = { ...proposal, copies: proposal.copies.filter(hasFollowers) };
  const [needed, all] = await Promise.all([trial(manifests), trial({ ...manifests, raisesAllDependents: true })]);
  const optional = all.written.filter(
    ({ path, ...span }) => !isLockFile(path) && !overlapsWritten(needed.written, path, span),
  );
  const hasMoved = (span: Written): boolean =>
    proposal.copies.some((copy) => copy.hasMoved && copy.place.path === span.path && covers(copy.place, span));
  // The requirements of a package that is new since the last release have had no chance to move yet.
  const isNew = ({ path, value }: Written): boolean =>
    value.endsWith(proposal.homes[0].value) && manifests.copies.some(({ place }) => place.path === path);
  const raisesAllDependents =
    optional.filter(hasMoved).length * 2 > optional.length && optional.every((span) => hasMoved(span) || isNew(span));
  const { written } = raisesAllDependents ? all : needed;
  return {
    ...proposal,
    raisesAllDependents,
    copies: proposal.copies.filter((copy) => hasFollowers(copy) || !isWritten(written, copy)),
  };
}

/** The rule with the copies that survive a trial, and the others with their faults. */
export async function verify(
  proposed: Proposal,
  trial: Trial,
): Promise<{ proposal?: Proposal; leftOut: LeftOut[]; written: Written[] }> {
  const failed = (path: string, fault: string): LeftOut => ({ path, why: `a trial bump failed (${fault})` });
  const bare = { ...proposed, copies: [] };
  const alone = await trial(bare);
  // A rule for many files is kept even if one of them fails. `status` shows that error.
  if (alone.fault && !(proposed.homes[0].globs && proposed.homes.length > 1))
    return { leftOut: [failed(proposed.homes[0].path, alone.fault)], written: [] };
  if (!proposed.copies.length) return { proposal: proposed, leftOut: [], written: alone.written };

  const hasLevels = !isCounter(proposed.homes[0]) && !(await trial(bare, 'minor')).fault;
  const levels = hasLevels ? [undefined, 'minor'] : [undefined];
  const faultOf = async (candidate: Proposal): Promise<string | undefined> => {
    const [idle, ...bumped] = await Promise.all(['none', ...levels].map((bump) => trial(candidate, bump)));
    const drifts = candidate.copies.some(({ place }) =>
      place.hits.some((hit) => overlapsWritten(idle.written, place.path, hit)),
    );
    return bumped.find(({ fault }) => fault)?.fault ?? (drifts ? 'it would be rewritten even with no bump' : undefined);
  };
  const whole = await withoutFollowers(proposed, trial);
  const leftOut: LeftOut[] = [];
  // Halving finds the few that fail among many.
  const keepWorking = async (kept: ChosenPlace[], candidates: ChosenPlace[]): Promise<ChosenPlace[]> => {
    const fault = candidates.length ? await faultOf({ ...whole, copies: [...kept, ...candidates] }) : undefined;
    if (!fault) return [...kept, ...candidates];
    if (candidates.length > 1) {
      const half = candidates.length >> 1;
      return keepWorking(await keepWorking(kept, candidates.slice(0, half)), candidates.slice(half));
    }
    leftOut.push(failed(candidates[0].place.path, fault));
    return kept;
  };
  const proposal = { ...whole, copies: await keepWorking([], whole.copies) };
  return { proposal, leftOut, written: (await trial(proposal)).written };
}

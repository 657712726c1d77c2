// Completes the rule for a counter that goes up in everyday commits, with its step and its copies.
import { groupBy } from '../../core/basics/remember.ts';
import type { ProjectFiles } from '../files.ts';
import { ecosystemOf } from '../manifests.ts';
import { isGenerated } from '../paths.ts';
import { covers, type FoundPlace } from '../places/place.ts';
import type { ChosenPlace, Proposal } from '../proposal.ts';
import { changesAt, placeOfSpans, RAISES_CHECKED, spansOfChange } from './numbers.ts';
import type { RecentHistory } from './raises.ts';

/** Small numbers are often equal by chance. */
const LEAST_RAISES_SHARED = 3;

/** A copy holds the counter's value today, and mostly took the same new value in the same commit. */
export async function completeCounter<T extends Proposal>(
  proposal: T,
  taken: FoundPlace[],
  files: ProjectFiles,
  recent: RecentHistory,
): Promise<T> {
  const [home] = proposal.homes;
  const byCommit = groupBy(changesAt(home, recent.raised, files), ({ commit }) => commit);
  const raises = [...byCommit.values()].slice(0, RAISES_CHECKED).map(([raise]) => raise);
  const alike = recent.raised.filter((one) => raises.some(({ commit, to }) => one.commit === commit && one.to === to));
  const copies: ChosenPlace[] = [];
  for (const changes of groupBy(alike, ({ path, label }) => `${path} ${label}`).values()) {
    const [{ path }, shared] = [changes[0], new Set(changes.map(({ commit }) => commit)).size];
    const file = shared >= Math.max(LEAST_RAISES_SHARED, raises.length * 0.7) && !isGenerated(path) && files.read(path);
    const span = file && spansOfChange(changes[0], file)[0];
    const known = [...taken, ...proposal.homes, ...copies.map(({ place }) => place)];
    if (!span || span.value !== home.value || known.some((one) => one.path === path && covers(one, span))) continue;
    const place = await placeOfSpans(file, [span]);
    if (place) copies.push({ place, why: 'it got the same numbers in the same commits' });
  }
  const [step, ...steps] = raises.map(({ from, to }) => Number(to) - Number(from));
  return {
    ...proposal,
    name: ecosystemOf(home)?.name ?? 'counter',
    why: 'a counter',
    step: step > 1 && steps.length > 1 && steps.every((other) => other === step) ? step : undefined,
    copies,
  };
}

// git gives a merge driver one file only. So each value and each copy in that file becomes a rule of its own here.
import type { Config } from '../config/load.ts';
import { NumbumpError, unlessFault } from '../core/basics/errors.ts';
import { tryNext } from '../core/bump/bumper.ts';
import type { Hit } from '../core/locators/types.ts';
import { EVERYTHING, NO_FILES, readText } from '../core/paths/snapshot.ts';
import { plan } from '../core/plan/plan.ts';
import type { Copy, Plan, Value } from '../core/plan/types.ts';
import { Owners } from '../core/rules/owners.ts';
import type { Rule } from '../core/rules/rule.ts';
import { type Search, tryLocate } from '../core/search/index.ts';
import { commitsTouching } from '../git/commits.ts';
import { type SnapshotStore, storeFor } from '../snapshots/store.ts';
import { currentTime } from '../system/clock.ts';
import type { FileRule } from './settle.ts';

const HISTORY_DEPTH = 500;

/** The value that a chain of copies begins with, and the function that converts it to this copy's text. */
function traced(copy: Copy, copies: Copy[]): { home: Value; spell: Copy['spell'] } {
  const earlier = copies.find(({ found }) => found[0] === copy.source);
  if (!earlier) return { home: copy.source as Value, spell: copy.spell };
  const { home, spell } = traced(earlier, copies);
  return { home, spell: (value, hit) => copy.spell(spell(value, copy.source.hit), hit) };
}

async function formerValues({ file, search }: Value, store: SnapshotStore): Promise<Hit[]> {
  const commits = await commitsTouching(store.repository, file.path, HISTORY_DEPTH);
  const versions = await Promise.all(commits.map((commit) => readText(store.commit(commit), file.path)));
  return versions.flatMap((version) => (version && tryLocate(search, version)?.[0]) ?? []);
}

const VERSION = /\d[\w.+-]*/g;

/** numbump keeps the operators of a requirement, and writes only versions that the package has had. */
function isTypedRequirement(base: string, side: string, former: Hit[]): boolean {
  if (side.replace(VERSION, '') !== base.replace(VERSION, '')) return true;
  const [old, [lowest]] = [base, side].map((text) => text.match(VERSION) ?? []);
  // A requirement may leave out the last parts of a version.
  return lowest !== old[0] && !former.some(({ value }) => `${value}.`.startsWith(`${lowest}.`));
}

async function ruleForCopy(copy: Copy, { copies, edits }: Plan, store: SnapshotStore): Promise<FileRule> {
  const { home, spell } = traced(copy, copies);
  const { rule, bumper } = home;
  const history = async (): Promise<Hit[]> =>
    (await formerValues(home, store)).sort((a, b) => (bumper.isAhead(a.value, b.value) ? -1 : 1));
  const isRequirement = copy.search.kind === 'requirement';
  const known = copy.searchAmong || isRequirement ? await history() : undefined;
  // Some copies can be found only by their value, which differs from side to side.
  const search = (await copy.searchAmong?.((known ?? []).map(({ value }) => value))) ?? copy.search;
  const ruleWith = (own: Search, recipe: Rule['recipe']): FileRule => ({
    rule: { ...rule, recipe },
    search: own,
    keepsTies: true,
    readsHistory: Boolean(known),
    isTyped: (base, side) => isRequirement && isTypedRequirement(base, side, known ?? []),
  });
  const isVerbatim = copy.found.every(
    (place) => place.hit.value === home.hit.value && edits.valueAt(place) === edits.valueAt(home),
  );
  if (isVerbatim && !rule.recipe.to && !rule.finder.rules)
    return ruleWith({ ...search, kind: home.search.kind, preset: home.search.preset }, rule.recipe);

  // For any other copy, the value that it was made from is looked up in the history of that value's file.
  const former = known ?? (await history());
  const evaluate = ({ value, match }: Pick<Hit, 'value' | 'match'>): string => {
    if (copy.usesClock) return value;
    const hit = { start: 0, value, match, field: copy.found[0]?.hit.field };
    const origin = former.find((candidate) => unlessFault(() => spell(candidate.value, hit)) === value);
    const next = origin && tryNext(bumper, origin);
    if (!next) throw new NumbumpError('the value behind this copy is unknown');
    return spell(next, hit);
  };
  return { ...ruleWith(search, { to: { evaluate, usesClock: false } }), readsHistory: true };
}

export async function rulesForFile(config: Config, path: string): Promise<FileRule[]> {
  const store = storeFor(config);
  const subject = store.working();
  const owners = await new Owners(config.rules, subject).of(path);
  // A trial bump of the work tree shows which copies there are, and whose they are.
  const rules = [...new Set(owners.map(({ rule }) => rule))].filter(
    ({ references, sync }) => !references || sync.length,
  );
  const parents = [{ rules, snapshot: NO_FILES, changes: [EVERYTHING], floor: store.workTree }];
  const trial = await plan({ rules: config.rules, parents, subject, now: currentTime() });
  const hasCopies = ({ sync }: Rule): boolean =>
    sync.length > 0 || trial.copies.some(({ source }) => source.file.path === path);
  return Promise.all([
    ...owners
      .filter(({ role }) => role === 'value')
      .map(({ rule, search }) => ({ rule, search, keepsTies: hasCopies(rule) || Boolean(rule.references) })),
    ...trial.copies.filter((copy) => copy.path === path).map((copy) => ruleForCopy(copy, trial, store)),
  ]);
}

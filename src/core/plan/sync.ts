// The copies that a rule's `sync` names.

import { NumbumpError, unlessFault } from '../basics/errors.ts';
import { placed } from '../basics/position.ts';
import { dialectOf, tryNext, withOwnBuild } from '../bump/bumper.ts';
import { copySearch, heldFor, isCounterIn, type Known } from '../copies/search.ts';
import { spellComputed, spellCopy } from '../copies/spell.ts';
import { tryReadText } from '../paths/snapshot.ts';
import { noFilesError, type Target, targetsOf } from '../rules/folders.ts';
import { copyFor } from '../rules/package-name.ts';
import type { SyncPlace } from '../rules/rule.ts';
import { checkAccepted, compareBy, whyNotHigher } from '../schemes/check.ts';
import { isDotted } from '../schemes/dotted.ts';
import { takesBuildBack } from '../schemes/metadata.ts';
import { ANY_VERSION } from '../schemes/number-rules.ts';
import { parseVersion } from '../schemes/version.ts';
import { tryLocate } from '../search/index.ts';
import { followersOf } from './followers.ts';
import { refuseSharedEntry } from './shared-copy.ts';
import type { Copy, Outcome, Plan, Value } from './types.ts';
import { warnOfSkipped } from './unreadable.ts';
import { type Opened, openTarget } from './values.ts';

function knownOf(source: Value, { edits, now }: Plan): Known {
  const { hit, base, later, floors } = source;
  const others = [base, later, ...floors].flatMap((other) => other?.value ?? []);
  const values = [...new Set([hit.value, edits.valueAt(source), ...others])];
  return { values, dialect: dialectOf(hit), isCounter: isCounterIn(source.search, hit), now };
}

async function openCopies(target: Target, place: SyncPlace, known: Known, source: Value, plan: Plan): Promise<Opened> {
  const file = await tryReadText(plan.subject, target.path);
  const open = async (values: string[], required: boolean): Promise<Opened> => {
    const search = await copySearch(place, target.name, { ...known, values }, file);
    return openTarget({ ...target, required }, { ...place, finder: { search } }, source.rule, plan.subject);
  };
  const opened = await open(known.values, false);
  if (!opened.miss) return opened;
  // The copy may have been bumped before the value was set by hand.
  const bumped = source.base && tryNext(source.bumper, source.base);
  return open(bumped ? [...known.values, bumped] : known.values, target.required);
}

/** The committed text of a copy with its own build number (`1.2.3+7`). Undoing a bump must restore that number too. */
async function committedCopy(
  { hits, search }: Opened,
  path: string,
  { parents }: Outcome,
): Promise<string | undefined> {
  if (!hits[0]?.field?.rules.hasBuildNumber) return undefined;
  const file = await tryReadText(parents[0]?.snapshot, path);
  return file && tryLocate(search, file)?.[0]?.value;
}

function speller(place: SyncPlace, known: Known, committed?: string): Copy['spell'] {
  return (value, hit) => {
    const context = { known: heldFor(place, known, hit.match), dialect: dialectOf(hit) };
    const spelled = place.to
      ? spellComputed(place.to.evaluate({ value, match: hit.match, now: known.now }), hit, context)
      : spellCopy(value, hit, { ...context, from: known.dialect });
    const result = withOwnBuild(spelled, hit, place.to ? '' : value);
    if (hit.field) checkAccepted(hit.field, hit.value, result);
    return committed && takesBuildBack(result, hit.value, committed) ? committed : result;
  };
}

/** Refuses a copy of the whole version that would fall while the version rises. A copy of `$patch` alone may fall. */
function checkRises({ found, spell }: Copy, { to }: SyncPlace, source: Value, { edits }: Plan): void {
  const value = edits.valueAt(source);
  const movesNow = value !== source.hit.value;
  const former = movesNow ? source.hit.value : source.base?.value;
  if (former === undefined || compareBy(source.hit.field?.rules ?? ANY_VERSION, value, former) <= 0) return;
  const encodesVersion = to?.variables?.has('major');
  const hasNewNumbers = String(parseVersion(value)?.parts) !== String(parseVersion(former)?.parts);
  for (const { file, hit } of found) {
    const isOnePart = hit.field?.valueFor && !isDotted(hit.value);
    const field = (!isOnePart && hit.field) || (encodesVersion && { rules: ANY_VERSION });
    const [result, ...formerTexts] = field ? [value, former].map((one) => unlessFault(() => spell(one, hit))) : [];
    if (!field || !result) continue;
    const { isCounter, hasBuildNumber } = field.rules;
    // A copy may leave out what changed, as 1.2.3 does for 1.2.3-rc.2. But app stores refuse a repeated build.
    const mayStay = !(isCounter && encodesVersion && hasNewNumbers);
    if (movesNow && isCounter && hit.value !== result) formerTexts.push(hit.value);
    // A build number after the + is counted from the copy as it stands, and not from the former value.
    for (const before of hasBuildNumber ? [hit.value] : formerTexts) {
      const reason = before && !(mayStay && before === result) && whyNotHigher(field, before, result);
      if (!reason) continue;
      const advice = to
        ? 'Leave more digits for each part in "to"'
        : 'Choose a version that makes this copy higher too';
      const cause = `for ${value} this copy would go from ${before} to ${result}, which ${reason}. ${advice}`;
      throw placed(new NumbumpError(cause), file, hit.start);
    }
  }
}

export async function syncCopies(plan: Plan, outcome: Outcome, entry: SyncPlace, source: Value): Promise<Copy[]> {
  const { subject } = plan;
  const { rule, folder } = outcome;
  const place = await copyFor(entry, outcome, subject);
  const known = knownOf(source, plan);
  const targets = await targetsOf(place, outcome, subject);
  const named = place.files.named(folder);
  const misses: (() => unknown)[] = [];
  const skipped: string[] = [];
  const copies = await Promise.all(
    targets.map(async (target, index) => {
      const opened = await openCopies(target, place, known, source, plan);
      const { file, hits, search, miss } = opened;
      if (miss) misses[index] = miss;
      if (opened.isSkipped && !named.includes(target.name)) skipped.push(target.name);
      const found = file ? hits.map((hit) => ({ file, hit, search })) : [];
      const copy: Copy = {
        rule: rule.label,
        source,
        path: target.path,
        search,
        found,
        spell: speller(place, known, await committedCopy(opened, target.path, outcome)),
        usesClock: place.to?.usesClock,
        searchAmong: (values) =>
          copySearch(place, target.name, { ...known, values: [...known.values, ...values] }, file),
      };
      checkRises(copy, place, source, plan);
      await refuseSharedEntry(copy, outcome, plan);
      return miss ? [] : [copy, ...(found.length ? await followersOf(found[0], target.path, rule.label, subject) : [])];
    }),
  );
  // A glob may bring files that hold no copy, as long as one file does.
  const lacking = copies.flat().length
    ? misses.filter((_, index) => named.includes(targets[index].name))
    : [misses[0] ?? (() => noFilesError(outcome, 'sync'))];
  for (const miss of lacking) {
    // Under `each`, not every package need have every copy.
    if (!rule.each) throw miss();
    if (source.isDue)
      outcome.warnings.add(`a copy of the number in ${folder} was not updated. ${(miss() as Error).message}`);
  }
  if (source.isDue && copies.flat().length) warnOfSkipped(outcome, skipped);
  return copies.flat();
}

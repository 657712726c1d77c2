// An ecosystem's rules also hold where the user's own `key`, `match` or `marker` finds the number. This module finds
// the settings of a file that have rules, and gives each hit the rules of the setting that it touches.

import { unlessFault } from '../basics/errors.ts';
import type { NamedText } from '../basics/position.ts';
import { remembering } from '../basics/remember.ts';
import { lookupsByFileName } from '../ecosystems/index.ts';
import type { Hit, Locator } from '../locators/types.ts';
import type { Field } from '../schemes/number-rules.ts';
import { endOf } from '../text/align.ts';
import { isLiteral, loadCandidates } from './preset.ts';

/** The places where a preset's hit is written as one piece of text. */
function settingsOf(hit: Hit): Hit[] {
  const echoes = (hit.echoes ?? [])
    .filter(({ derive }) => !derive)
    .map(({ start, value }) => ({ start, value, field: hit.field }));
  return hit.parts ? echoes : [hit, ...echoes];
}

function fieldFor(hit: Hit, setting: Hit, text: string): Field | undefined {
  if (!setting.field || (hit.start === setting.start && hit.value === setting.value)) return setting.field;
  // `before` and `after` are the setting's text outside the hit, and `lead` and `tail` are the other way round.
  const [before, after] = [text.slice(setting.start, hit.start), text.slice(endOf(hit), endOf(setting))];
  const [lead, tail] = [text.slice(hit.start, setting.start), text.slice(endOf(setting), endOf(hit))];
  return {
    rules: setting.field.rules,
    valueFor(value) {
      const start = value.startsWith(lead) ? lead.length : 0;
      return before + value.slice(start, value.length - (value.endsWith(tail) ? tail.length : 0)) + after;
    },
  };
}

/** Makes a locator's hits carry the rules that hold for them in a file of this name. */
export async function withFields<Found extends Locator>(locator: Found, path: string): Promise<Found> {
  const lookups = await Promise.all(lookupsByFileName(path).map(loadCandidates));
  if (!lookups.length) return locator;
  // The sort is stable, so the first lookup wins where two find one setting.
  const settingsIn = remembering((file: NamedText) =>
    lookups
      .flatMap((candidates) => unlessFault(() => candidates(file).flat()) ?? [])
      .flatMap(settingsOf)
      .filter((setting) => setting.field && isLiteral(setting))
      .sort((a, b) => a.start - b.start),
  );
  return {
    ...locator,
    *find(file) {
      let at = 0;
      for (const hit of locator.find(file)) {
        const settings = settingsIn(file);
        while (at < settings.length && endOf(settings[at]) <= hit.start) at++;
        const touches = at < settings.length && settings[at].start < endOf(hit);
        yield touches ? { ...hit, field: fieldFor(hit, settings[at], file.text) } : hit;
      }
    },
  };
}

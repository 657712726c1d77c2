// Chooses the locator that finds a file's values, from the rule's fields and the file's name.

import { NumbumpError, unlessFault } from '../basics/errors.ts';
import { MAX_PAIRED_VALUES } from '../basics/limits.ts';
import { inFile, type NamedText, placed, TextError } from '../basics/position.ts';
import { quoted } from '../basics/suggest.ts';
import type { Preset } from '../ecosystems/ecosystem.ts';
import { isFollowedKey, presetByContent, presetByFileName, presetFor, presetUnder } from '../ecosystems/index.ts';
import type { Expression } from '../expression/index.ts';
import { allLocator } from '../locators/all.ts';
import { keyLocator } from '../locators/key.ts';
import { lockLocator, manifestOfLock } from '../locators/lock-names.ts';
import { markerLocator } from '../locators/marker.ts';
import { matchLocator } from '../locators/match.ts';
import { withOddSpaceErrors } from '../locators/odd-spaces.ts';
import type { Pattern } from '../locators/pattern.ts';
import { type RewriteRule, rulesLocator } from '../locators/rules-file.ts';
import { singleLocator } from '../locators/single.ts';
import type { Hit, Locator, Restart } from '../locators/types.ts';
import { withFields } from './fields.ts';
import { presetLocator } from './preset.ts';

/** How the number is found. At most one field is set. */
export interface Finder {
  key?: string;
  /**
   * Fills in placeholders such as `{name}` after the key is parsed, so that a dot or bracket in a name is plain text.
   */
  fillKey?(name: string): string;
  match?: Pattern;
  marker?: string;
  preset?: string;
  all?: boolean;
  rules?: RewriteRule[];
  /** A search that was already made for the file, and is used as it is. */
  search?: Search;
}

export interface Search extends Locator {
  /** `key`, `match`, `marker`, `all`, `rules`, `value` or a preset's name. */
  kind: string;
  key?: string;
  preset?: Preset;
  /** The lock files that follow the value. */
  lock?: Preset['lock'];
  dependents?: Preset['dependents'];
  restart?: Restart;
  /** Whether new values are typed or copied instead of computed. If so, `6.10` must not be read as 6.1. */
  writesGivenValue?: boolean;
}

/** The preset whose own value a key names. Its default bump and its order of versions then hold for the key. */
function presetOfKey(key: string, preset: Preset | undefined): Preset | undefined {
  const plainKey = key.replace(/\[\d+\]/g, '');
  const lookup = [preset, preset?.version].find((one) => one?.keys?.some((keys) => keys.split(' ').includes(plainKey)));
  return lookup && preset;
}

interface Bump {
  bump?: string;
  value?: string;
  to?: Expression;
}

/**
 * Makes the search for a file. The recipe chooses between a version and a counter in one file. The text helps to find
 * the preset when the file's name is not enough.
 */
export async function searchFor(finder: Finder, path: string, recipe: Bump = {}, text?: string): Promise<Search> {
  if (finder.search) return finder.search;
  if (finder.all) return { kind: 'all', ...allLocator };
  const value = recipe.value ?? recipe.to?.literal;
  const search = await chooseSearch(finder, path, { bump: recipe.bump, value }, text);
  return { ...withOddSpaceErrors(search), writesGivenValue: value !== undefined };
}

async function chooseSearch(
  { key, fillKey, match, marker, preset: name, rules }: Finder,
  path: string,
  bump: Bump,
  text?: string,
): Promise<Search> {
  if (rules) return { kind: 'rules', ...(await withFields(rulesLocator(rules), path)) };
  if (match) return { kind: 'match', ...(await withFields(matchLocator(match), path)) };
  if (marker) return { kind: 'marker', ...(await withFields(markerLocator(marker), path)) };
  const preset = name ? presetFor(name, path) : text ? presetByContent({ path, text }) : presetByFileName(path);
  // Only a manifest with the usual name has a lock file. It is updated whether a preset or a key finds the version.
  const isFollowed = preset === presetByFileName(path) && (!key || (preset && isFollowedKey(preset, key)));
  const { lock, dependents } = (isFollowed && preset) || {};
  if (key) {
    const locator = await withFields(await keyLocator(key, path, fillKey), path);
    return { kind: 'key', ...locator, preset: presetOfKey(key, preset), key, lock, dependents };
  }
  if (preset) {
    const taken = presetUnder(bump, preset);
    return {
      kind: preset.name,
      ...(await presetLocator(taken)),
      preset: taken,
      lock,
      dependents,
      restart: preset.restart,
    };
  }
  const manifest = manifestOfLock(path);
  return manifest ? { kind: 'lock file', ...lockLocator(manifest) } : { kind: 'value', ...singleLocator };
}

export function locate(search: Locator, file: NamedText): Hit[] {
  return inFile(file, () => {
    const hits: Hit[] = [];
    for (const hit of search.find(file)) {
      if (hits.push(hit) <= MAX_PAIRED_VALUES) continue;
      throw new NumbumpError(
        'the file exceeds the limit of 1,000,000 values. Narrow the rule, or bump the file with a plain "numbump run FILE"',
      );
    }
    return hits;
  });
}

/** Like `locate`, but returns undefined for a malformed file. Use it for files that are read only to compare. */
export function tryLocate(search: Locator, file: NamedText): Hit[] | undefined {
  return unlessFault(() => locate(search, file));
}

export function missError(search: Locator, file: NamedText): unknown {
  const { cause, offset } = search.explainMiss(file);
  return placed(new NumbumpError(cause), file, offset);
}

export function checkIsNumber({ value, start, rewrite }: Hit): void {
  if (rewrite) return;
  if (/\$[({]?[A-Za-z_]|\{\{|^@.*@$|^%.*%$|%\(|&\w+;/.test(value)) {
    const hint = value.includes('CURRENT_PROJECT_VERSION')
      ? 'in project.pbxproj or an .xcconfig file'
      : 'where that variable is set';
    throw new TextError(`${quoted(value)} is not a number. The real one is probably ${hint}`, start);
  }
  if (!/\d/.test(value) || /[\r\n]|\\u|&#|^[+-]?(?:[\d._]+[eE][+-]?\d+|0[xob][\da-fA-F]*_[\da-fA-F_]*)$/.test(value)) {
    throw new TextError(
      `${quoted(value)} is not a number in plain digits. Write one there, or say where the number is with key, match or marker`,
      start,
    );
  }
}

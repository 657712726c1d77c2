// Bumps one file without a config. Every value that is found goes up from what it is now.

import { checkSize, MAX_FILE_BYTES, MIB } from '../basics/limits.ts';
import { inFile, type NamedText } from '../basics/position.ts';
import { type Bumper, createBumper, type Recipe } from '../bump/bumper.ts';
import { checkLeadingZeros } from '../bump/fit.ts';
import { bumpEveryHit, type Rewrite } from '../bump/rewrite.ts';
import { presetByFileName } from '../ecosystems/index.ts';
import { languageOf } from '../ecosystems/languages.ts';
import { manifestOfLock } from '../locators/lock-names.ts';
import { singleValue } from '../locators/single.ts';
import { nameOf } from '../paths/glob.ts';
import { parseStep } from '../schemes/index.ts';
import { rethrowWithFlagAdvice, withFlagAdvice } from '../search/flag-advice.ts';
import { type Finder, missError, type Search, searchFor } from '../search/index.ts';
import { presetOfFile } from '../search/preset.ts';
import { binaryFileError, decode, detectEncoding } from '../text/encoding.ts';
import { bumpAllNumbers } from './every-number.ts';

export interface OneOff {
  finder: Finder;
  recipe: Recipe;
  now: Date;
}

export type Bumped = { rewrite: Rewrite; search: Search; bumper: Bumper } | { miss: () => unknown };

export const namesLocator = (finder: Finder): boolean => Object.values(finder).some(Boolean);

/**
 * Whether the job may change every number in the file. A bump such as `minor` may not: it is meant for a version, and
 * `all` reads a version as three numbers.
 */
export function mayBumpEveryNumber({ finder, recipe: { bump = 'next', value, to } }: OneOff, path: string): boolean {
  const isFixed = value !== undefined || (to?.literal !== undefined && !parseStep(to.literal));
  const suitsEveryNumber = !isFixed && (bump === 'next' || parseStep(bump) !== undefined);
  const mayBeUnknown = (presetByFileName(path)?.isBroad ?? true) && !manifestOfLock(path);
  return Boolean(finder.all) || (suitsEveryNumber && !namesLocator(finder) && mayBeUnknown);
}

/** Whether this is a lock file whose manifest was named too, as by `package*`. It is then updated, not bumped. */
export function isLockOfNamedManifest(path: string, named: string[], { finder }: OneOff): boolean {
  return !namesLocator(finder) && named.some((other) => presetByFileName(other)?.lock?.files.includes(nameOf(path)));
}

/** Whether a file is just one value. If not, and it has no locator or preset, every number in it is bumped. */
function holdsOneValue(path: string, bytes: Buffer): boolean {
  return bytes.length < MIB && singleValue(decode(path, bytes).text, /version/i.test(nameOf(path))) !== undefined;
}

/**
 * The text in which to look for a preset's setting. A large file with an unknown name is decoded only if its start
 * looks like a DNS zone.
 */
function textForPresetSearch(path: string, bytes: Buffer): string | undefined {
  const isWorthReading = presetByFileName(path) || bytes.length < MIB || bytes.subarray(0, MIB).includes('SOA');
  return isWorthReading && bytes.length <= MAX_FILE_BYTES ? decode(path, bytes).text : undefined;
}

/** Refuses to turn `07` into `08` in a language that reads it as octal, even when every number is bumped. */
function checkSourceCode(file: NamedText, rewrite: Rewrite): void {
  for (const edit of rewrite.edits()) inFile(file, () => checkLeadingZeros(file, edit));
}

async function bumpFile(path: string, bytes: Buffer, job: OneOff): Promise<Bumped> {
  const { finder, recipe, now } = job;
  const form = detectEncoding(bytes);
  if (!form) return { miss: () => binaryFileError(path) };
  const text = namesLocator(finder) ? undefined : textForPresetSearch(path, bytes);
  const isKnown = async (): Promise<boolean> => text !== undefined && Boolean(await presetOfFile({ path, text }));
  const all = finder.all || (mayBumpEveryNumber(job, path) && !holdsOneValue(path, bytes) && !(await isKnown()));
  const search = await searchFor(all ? { all } : finder, path, recipe, text);
  const bumper = createBumper(recipe, search, now);
  if (all) {
    const rewrite = bumpAllNumbers(path, bytes, form, bumper);
    if (rewrite && languageOf(path) && bytes.length < MIB) checkSourceCode(decode(path, bytes), rewrite);
    return rewrite ? { rewrite, search, bumper } : { miss: () => missError(search, { path, text: '' }) };
  }
  checkSize(path, bytes.length, MAX_FILE_BYTES);
  const file = decode(path, bytes);
  const rewrite = bumpEveryHit(file, search, bumper);
  return rewrite ? { rewrite, search, bumper } : { miss: () => missError(search, file) };
}

export async function bumpOneFile(path: string, bytes: Buffer, job: OneOff): Promise<Bumped> {
  const bumped = await bumpFile(path, bytes, job).catch(rethrowWithFlagAdvice);
  return 'miss' in bumped ? { miss: () => withFlagAdvice(bumped.miss()) } : bumped;
}

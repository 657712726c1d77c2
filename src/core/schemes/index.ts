// A scheme turns a value into the next one. Each named `bump` is a scheme, and so is each numeric step.

import { NumbumpError } from '../basics/errors.ts';
import { didYouMean, quoted } from '../basics/suggest.ts';
import { compileCalver } from './calver.ts';
import { type Decimal, hasRadix, parseDecimal } from './decimal.ts';
import { isDotted } from './dotted.ts';
import { changeMainNumber, versionIn } from './in-text.ts';
import { bumpBuild, bumpPart, bumpPrerelease, bumpRelease, type VersionOptions } from './semver.ts';
import { bumpSerial } from './serial.ts';
import { addStep, next } from './step.ts';
import { isVersion, parseVersion } from './version.ts';

interface SchemeOptions extends VersionOptions {
  format?: string;
}

export interface Scheme {
  next(value: string, now: Date): string;
  /** Set for a numeric bump. */
  step?: Decimal;
  usesClock?: boolean;
  /** Set for `major`, `minor` and the like. These move a version, while a counter beside it takes its own step. */
  isLevel?: boolean;
}

type Definition = (options: SchemeOptions) => Scheme;

/** A level also finds the version in a text such as `reg:5000/app:v1.4.9`. */
const level =
  (step: (value: string, options: VersionOptions) => string): Definition =>
  (options) => ({
    isLevel: true,
    next(value) {
      const isInText = !parseVersion(value, options.rules?.dialect) && !hasUnknownSuffix(value) && versionIn(value);
      return (isInText && changeMainNumber(value, (version) => step(version, options))) || step(value, options);
    },
  });

/** A text that begins like a version but cannot be parsed is refused, and not searched for a version. */
const hasUnknownSuffix = (value: string): boolean => /^v?\d+\.[^/:@\s]*$/.test(value);

const part = (index: number): Definition => level((value, options) => bumpPart(value, index, options));
const prerelease = (index?: number): Definition => level((value, options) => bumpPrerelease(value, index, options));

const SCHEMES: Record<string, Definition> = {
  next: ({ rules }) => ({ next: (value) => next(value, rules) }),
  major: part(0),
  minor: part(1),
  patch: part(2),
  premajor: prerelease(0),
  preminor: prerelease(1),
  prepatch: prerelease(2),
  prerelease: prerelease(),
  release: level(bumpRelease),
  build: (options) => ({ ...level(bumpBuild)(options), isLevel: false }),
  // The default, until the commit messages have been read.
  conventional: part(2),
  serial: () => ({ next: bumpSerial, usesClock: true }),
  calver: ({ format }) => ({ next: compileCalver(format), usesClock: true }),
};

export const SCHEME_NAMES: string[] = Object.keys(SCHEMES);

export function parseStep(bump: string): Decimal | undefined {
  // A step of `2.0` must not turn a counter into `7.0`.
  return hasRadix(bump) || bump.includes('_') ? undefined : parseDecimal(bump.replace(/^([+-]?\d+)\.0+$/, '$1'));
}

const versionAsStepError = (bump: string): NumbumpError =>
  new NumbumpError(
    `the bump ${quoted(bump)} is a version, not a step. To write that version, use "numbump set ${bump}"`,
  );

/** Where the value is known to be a version, a bump of `2.0` was most likely meant as the new version. */
function stepScheme(bump: string, step: Decimal, { rules }: SchemeOptions): Scheme {
  const looksLikeVersion = /^[1-9]\d*\.\d+$/.test(bump) && rules !== undefined && !rules.isDecimal;
  return {
    step,
    next(value) {
      if (looksLikeVersion && isDotted(value)) throw versionAsStepError(bump);
      return addStep(value, step, rules);
    },
  };
}

export function schemeFor(bump: string, options: SchemeOptions = {}): Scheme {
  const step = parseStep(bump);
  if (step) return stepScheme(bump, step, options);
  if (Object.hasOwn(SCHEMES, bump)) return SCHEMES[bump](options);
  if (isVersion(bump) && bump.includes('.')) throw versionAsStepError(bump);
  throw new NumbumpError(
    `the bump ${quoted(bump)} is neither a number nor a known name. ${didYouMean(bump, SCHEME_NAMES)}`,
  );
}

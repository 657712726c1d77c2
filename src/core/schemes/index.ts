// A scheme turns a value into the next one, and orders two values.
import { NumbumpError } from '../errors.ts';
import { didYouMean, quoted } from '../suggest.ts';
import { compileCalver } from './calver.ts';
import { type Decimal, isHex, parseDecimal } from './decimal.ts';
import { compareNumbers, compareVersions, type Order } from './order.ts';
import { bumpBuild, bumpPart, bumpPrerelease, bumpRelease, type VersionOptions } from './semver.ts';
import { bumpSerial } from './serial.ts';
import { addStep, next } from './step.ts';

interface SchemeOptions extends VersionOptions {
  format?: string;
}

interface Scheme {
  next(value: string, now: Date): string;
  compare: Order;
  /** Set for a numeric bump. */
  step?: Decimal;
  usesClock?: boolean;
}

type Definition = (options: SchemeOptions) => Omit<Scheme, 'compare'>;

const SCHEMES: Record<string, Definition> = {
  next: () => ({ next }),
  major: (options) => ({ next: (value) => bumpPart(value, 0, options) }),
  minor: (options) => ({ next: (value) => bumpPart(value, 1, options) }),
  patch: (options) => ({ next: (value) => bumpPart(value, 2, options) }),
  prerelease: (options) => ({ next: (value) => bumpPrerelease(value, options) }),
  release: (options) => ({ next: (value) => bumpRelease(value, options) }),
  build: (options) => ({ next: (value) => bumpBuild(value, options) }),
  // Until a commit's message says more.
  conventional: (options) => ({ next: (value) => bumpPart(value, 2, options) }),
  serial: () => ({ next: bumpSerial, usesClock: true }),
  calver: ({ format }) => ({ next: compileCalver(format), usesClock: true }),
};

const SCHEME_NAMES: string[] = Object.keys(SCHEMES);

export function parseStep(bump: string): Decimal | undefined {
  // A step of `2.0` must not turn a counter into `7.0`.
  return isHex(bump) || bump.includes('_') ? undefined : parseDecimal(bump.replace(/(?<=\d)\.0+$/, ''));
}

export function schemeFor(bump: string, options: SchemeOptions = {}): Scheme {
  const step = parseStep(bump);
  if (step) return { next: (value) => addStep(value, step), compare: compareNumbers, step };
  if (!Object.hasOwn(SCHEMES, bump)) {
    throw new NumbumpError(
      `the bump ${quoted(bump)} is neither a number nor a known name. ${didYouMean(bump, SCHEME_NAMES)}`,
    );
  }
  return { ...SCHEMES[bump](options), compare: (a, b) => compareVersions(a, b, options.dialect === 'pep440') };
}

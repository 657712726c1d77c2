// One reading of a version for semver, its 2 to 4 part relatives and PEP 440, which keeps how each piece was written.
import { NumbumpError } from '../errors.ts';
import { checkDigits } from '../limits.ts';
import { quoted } from '../suggest.ts';
import { parseDecimal } from './decimal.ts';

export interface Version {
  /** A `v`, a name or a PEP 440 epoch. */
  prefix: string;
  parts: string[];
  /** What stands after each part but the last. */
  separators: string[];
  /** A semver prerelease with its `-`, or PEP 440's pre, post and dev segments. */
  stage: string;
  /** Maven's `-SNAPSHOT`, `.RELEASE` or `.Final`. */
  qualifier: string;
  /** With its `+`. */
  build: string;
  pep440: boolean;
}

export const PEP440_STAGE: RegExp =
  /^(?<pre>[-_.]?(?<phase>alpha|beta|preview|pre|rc|a|b|c)[-_.]?(?<preNumber>\d*))?(?<post>-\d+|[-_.]?(?:post|rev|r)[-_.]?\d*)?(?<dev>[-_.]?dev[-_.]?\d*)?$/i;
export const PHASES: string[] = ['a', 'b', 'rc'];
const SEMVER_STAGE = /^-[\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*$/;
const SHAPE = /^(\d+!|\D*)(\d+(?:(?:\.\d+){1,3}|(?:\s*,\s*\d+){1,3})?)([^+]*)(\+[\w.-]+)?$/;

/** `pep440` decides the forms that both schemes allow, such as `1.0.0-rc1`. */
export function parseVersion(value: string, pep440 = false): Version | undefined {
  const shape = value.length <= 256 && SHAPE.exec(value);
  if (!shape) return undefined;
  const [, prefix, core, suffix, build = ''] = shape;
  const qualifier = /(?:-SNAPSHOT|\.(?:RELEASE|Final|GA|BUILD-SNAPSHOT))$/.exec(suffix)?.[0] ?? '';
  const stage = suffix.slice(0, suffix.length - qualifier.length);
  const [asSemver, asPep440] = [stage === '' || SEMVER_STAGE.test(stage), PEP440_STAGE.test(stage)];
  if (!asSemver && !asPep440) return undefined;
  const isPep440 = asPep440 && (pep440 || !asSemver || prefix.endsWith('!'));
  return {
    prefix,
    parts: core.split(/\D+/),
    separators: core.match(/\D+/g) ?? [],
    stage,
    qualifier,
    build,
    pep440: isPep440,
  };
}

export function requireVersion(value: string, pep440?: boolean): Version {
  checkDigits(value.length);
  const version = parseVersion(value, pep440);
  if (!version) throw new NumbumpError(`${quoted(value)} is not a version such as 1.2.3. Use "bump: next" or a number`);
  return version;
}

/** Refuses a text that a user gives as a value, unless it is a number or a version. */
export function checkIsValue(text: string): void {
  const prefix = parseVersion(text)?.prefix;
  if (parseDecimal(text) || (prefix !== undefined && /^(?:v|\d+!)?$/i.test(prefix))) return;
  throw new NumbumpError(`${quoted(text)} is neither a number nor a version. Give one such as 42 or 1.2.3`);
}

export function formatVersion({ prefix, parts, separators, stage, qualifier, build }: Version): string {
  const core = parts.reduce((text, part, index) => text + (separators[index - 1] ?? separators[0] ?? '.') + part);
  return prefix + core + stage + qualifier + build;
}

export function isPrerelease({ stage, pep440 }: Version): boolean {
  if (!pep440) return stage !== '';
  const { pre, post, dev } = PEP440_STAGE.exec(stage)?.groups ?? {};
  return Boolean(pre || (dev && !post));
}

/** PEP 440's spellings of a prerelease phase, by rank. */
export function phaseRank(phase: string): number {
  return [/^a(lpha)?$/i, /^b(eta)?$/i, /^(rc|c|pre|preview)$/i].findIndex((names) => names.test(phase));
}

/** The one spelling of a PEP 440 version that tools write. */
export function normalisePep440(value: string): string {
  const version = parseVersion(value, true);
  if (!version?.pep440) return value;
  const { phase, preNumber, post, dev } = PEP440_STAGE.exec(version.stage)?.groups ?? {};
  const number = (text: string): bigint => BigInt(text.replace(/\D/g, ''));
  return [
    version.prefix.replace(/^v/i, '') + version.parts.map(number).join('.'),
    phase && PHASES[phaseRank(phase)] + number(preNumber),
    post && `.post${number(post)}`,
    dev && `.dev${number(dev)}`,
    version.build.toLowerCase(),
  ].join('');
}

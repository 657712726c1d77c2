// Parses a version: semver, its relatives with two to four parts, or PEP 440. Each piece keeps its spelling.
import { NumbumpError } from '../basics/errors.ts';
import { checkDigits } from '../basics/limits.ts';
import { quoted } from '../basics/suggest.ts';
import { parseDecimal } from './decimal.ts';
import { PRERELEASE, QUALIFIER } from './suffixes.ts';

/** How a file's own tools spell and order versions. A `numeric` version has numbers and no suffix. */
export type Dialect = 'semver' | 'pub' | 'pep440' | 'maven' | 'nuget' | 'rubygems' | 'r' | 'numeric';

export const followsSemver = (dialect?: Dialect): boolean =>
  dialect === 'semver' || dialect === 'pub' || dialect === 'nuget';

export interface Version {
  /** A `v`, a name or a PEP 440 epoch. */
  prefix: string;
  parts: string[];
  /** The separator after each part but the last. */
  separators: string[];
  /** A semver prerelease with its `-`, or PEP 440's pre, post and dev segments. */
  stage: string;
  /** The suffix that stays after a major, minor or patch bump: `-SNAPSHOT`, `.Final`, `-jre`, `-arm64`. */
  qualifier: string;
  /** The build metadata, with its `+`. */
  build: string;
  pep440: boolean;
}

export const PEP440_STAGE: RegExp =
  /^(?<pre>[-_.]?(?<phase>alpha|beta|preview|pre|rc|a|b|c)[-_.]?(?<preNumber>\d*))?(?<post>-\d+|[-_.]?(?:post|rev|r)[-_.]?\d*)?(?<dev>[-_.]?dev[-_.]?\d*)?$/i;
export const PHASES: string[] = ['a', 'b', 'rc'];
const SEMVER_STAGE = /^-[\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*$/;
/** Maven's `.M1` and `.CR1`. In RubyGems any word makes a prerelease. */
const DOTTED_STAGE = /^\.(?:alpha|beta|pre|rc|cr|m)\d*(?:\.[\da-z]+)*$/i;
const GEM_STAGE = /^\.?[a-z][\da-z]*(?:\.[\da-z]+)*$/i;
const MAVEN_PRERELEASE = new RegExp(`^(?:${PRERELEASE}|-(?:dev|pre|preview|ea)$|-0)`, 'i');
const FINAL_QUALIFIER = new RegExp(`${QUALIFIER}$`, 'i');
const SHAPE = /^(\d+!|\D*)(\d+(?:(?:\.\d+){1,3}|(?:\s*,\s*\d+){1,3})?)([^+]*)(\+[\w.-]+)?$/;
/** In R a dash divides parts as a dot does. */
const R_SHAPE = /^()(\d+(?:[.-]\d+)+)()$/;

function qualifierIn(suffix: string, dialect?: Dialect): string {
  // Maven takes any word that it does not know for a later release.
  if (dialect === 'maven' && /^[-.][\w.-]+$/.test(suffix) && !MAVEN_PRERELEASE.test(suffix)) return suffix;
  return FINAL_QUALIFIER.exec(suffix)?.[0] ?? '';
}

/** The dialect decides how to read a form such as `1.0.0-1`, which means different things in different ecosystems. */
export function parseVersion(value: string, dialect?: Dialect): Version | undefined {
  const shape = value.length <= 256 && ((dialect === 'r' && R_SHAPE.exec(value)) || SHAPE.exec(value));
  if (!shape) return undefined;
  const [, prefix, core, suffix, build = ''] = shape;
  const qualifier = qualifierIn(suffix, dialect);
  const stage = suffix.slice(0, suffix.length - qualifier.length);
  const asSemver = stage === '' || SEMVER_STAGE.test(stage);
  const asPep440 = dialect !== 'rubygems' && PEP440_STAGE.test(stage);
  if (!asSemver && !asPep440 && !(dialect === 'rubygems' ? GEM_STAGE : DOTTED_STAGE).test(stage)) return undefined;
  return {
    prefix,
    parts: core.split(/\D+/),
    separators: core.match(/\D+/g) ?? [],
    stage,
    qualifier,
    build,
    pep440: asPep440 && (dialect === 'pep440' || !asSemver || prefix.endsWith('!')),
  };
}

export function requireVersion(value: string, dialect?: Dialect): Version {
  checkDigits(value.length);
  const version = parseVersion(value, dialect);
  if (!version) throw new NumbumpError(`${quoted(value)} is not a version such as 1.2.3. Use "bump: next" or a number`);
  return version;
}

/** Whether a text is a version, with nothing before it but a `v` or an epoch. */
export const isVersion = (text: string): boolean => /^(?:v|\d+!)?\d/i.test(text) && parseVersion(text) !== undefined;

/** Refuses a text that a user gives as a value, unless it is a number or a version. */
export function checkIsValue(text: string): void {
  if (parseDecimal(text) || isVersion(text)) return;
  throw new NumbumpError(`${quoted(text)} is neither a number nor a version. Give one such as 42 or 1.2.3`);
}

export function formatVersion({ prefix, parts, separators, stage, qualifier, build }: Version): string {
  const core = parts.reduce((text, part, index) => text + (separators[index - 1] ?? separators[0] ?? '.') + part);
  return prefix + core + stage + qualifier + build;
}

export const suffixOf = ({ stage, qualifier, build }: Version): string => stage + qualifier + build;

export const isSnapshot = ({ qualifier }: Version): boolean => /snapshot$/i.test(qualifier);

export function isPrerelease({ stage, pep440 }: Version): boolean {
  if (!pep440) return stage !== '';
  const { pre, post, dev } = PEP440_STAGE.exec(stage)?.groups ?? {};
  return Boolean(pre || (dev && !post));
}

/** PEP 440's spellings of a prerelease phase, by rank. */
export function phaseRank(phase: string): number {
  return [/^a(lpha)?$/i, /^b(eta)?$/i, /^(rc|c|pre|preview)$/i].findIndex((names) => names.test(phase));
}

/** The normal spelling of a PEP 440 version, which is the one that tools write. */
export function normalisePep440(value: string): string {
  const version = parseVersion(value, 'pep440');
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

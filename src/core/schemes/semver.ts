// The levels of npm's `semver.inc`. They also work on versions that it would reject or rewrite: padded, prefixed,
// with two or four parts, or spelled as in PEP 440.

import { NumbumpError } from '../basics/errors.ts';
import { quoted } from '../basics/suggest.ts';
import { compareBy } from './check.ts';
import { increment, padLike, parseDecimal } from './decimal.ts';
import { isBuildCounter } from './metadata.ts';
import type { NumberRules } from './number-rules.ts';
import { next } from './step.ts';
import {
  followsSemver,
  formatVersion,
  isPrerelease,
  isSnapshot,
  PEP440_STAGE,
  PHASES,
  phaseRank,
  requireVersion,
  type Version,
} from './version.ts';

export interface VersionOptions {
  preid?: string;
  staysPrerelease?: boolean;
  rules?: NumberRules;
}

/** In R, a fourth part of 9000 or more marks the development after a release. */
const R_DEVELOPMENT = 9000;

function raise(version: Version, level: number): Version {
  if (level > 0 && version.parts.length < 2) {
    throw new NumbumpError(
      `${quoted(formatVersion(version))} has one part, and this bump needs a version such as 1.2.3`,
    );
  }
  const parts = [...version.parts];
  while (parts.length <= level) parts.push('0');
  const raised = parts.map((part, index) =>
    index < level ? part : index === level ? increment(part) : padLike(part, '0'),
  );
  return { ...version, parts: raised, stage: '' };
}

export function bumpPart(value: string, level: number, options: VersionOptions): string {
  const { rules, staysPrerelease } = options;
  const version = requireVersion(value, rules?.dialect);
  if (rules?.dialect === 'r' && Number(version.parts[3]) >= R_DEVELOPMENT) version.parts.pop();
  const raised = raise(version, level);
  // A minor bump of 1.3.0-rc.1 only drops the prerelease, as in npm.
  const onlyRelease = isPrerelease(version) && version.parts.slice(level + 1).every((part) => BigInt(part) === 0n);
  if (staysPrerelease) return bumpPrerelease(value, onlyRelease ? undefined : level, options);
  return formatVersion(onlyRelease ? { ...version, stage: '' } : raised);
}

function semverStage(stage: string, preid = '', lead = '-'): string {
  const names = stage.slice(1).split('.');
  const last = names.findLastIndex((name) => /^\d+$/.test(name));
  const counted = (last < 0 ? [...names, '0'] : names.with(last, increment(names[last]))).join('.');
  if (!preid) return stage ? lead + counted : `${lead}0`;
  const continues = counted.startsWith(`${preid}.`) && /^\d+(\.|$)/.test(counted.slice(preid.length + 1));
  return lead + (continues ? counted : `${preid}.0`);
}

/** For ecosystems that need a word to see a prerelease, such as Maven. They read the 1 of `RC1` as a number. */
function wordStage(stage: string, { preid, rules }: VersionOptions): string {
  const word = /^[-.]?(.*?)[-.]?\d+$/.exec(stage)?.[1];
  if (word !== undefined && (preid ?? word).toLowerCase() === word.toLowerCase())
    return stage.replace(/\d+$/, increment);
  const lead = /^[-.]/.exec(stage)?.[0] ?? (rules?.dialect === 'rubygems' ? '.' : '-');
  const counted = semverStage(stage.replace(/^(?=\w)/, '.'), preid ?? (stage ? '' : rules?.preid), lead);
  // Maven reads a, b and M as alpha, beta and milestone only directly before a digit.
  return rules?.dialect === 'maven' ? counted.replace(/^(.[abm])\.0$/i, (_, name) => `${name}0`) : counted;
}

function pep440Stage(stage: string, preid?: string): string {
  const { pre = '', phase, dev } = PEP440_STAGE.exec(stage)?.groups ?? {};
  const countUp = (text: string): string => (/\d$/.test(text) ? text.replace(/\d+$/, increment) : `${text}1`);
  if (preid === undefined) return stage ? countUp(stage) : 'a0';
  if (preid === 'dev') return dev ? countUp(stage) : `${pre && countUp(pre)}.dev0`;
  const rank = phaseRank(preid);
  if (rank < 0)
    throw new NumbumpError(`PEP 440 has no prerelease called ${quoted(preid)}. Set preid to a, b, rc or dev`);
  if (!phase || phaseRank(phase) !== rank) return `${PHASES[rank]}0`;
  return dev ? pre : countUp(pre);
}

function nextStage({ stage, pep440 }: Version, options: VersionOptions): string {
  const { preid, rules } = options;
  if (rules?.preid) return wordStage(stage, options);
  if (pep440) return pep440Stage(stage, preid);
  return stage.startsWith('.') ? wordStage(stage, options) : semverStage(stage, preid);
}

/** Refuses a preid that the ecosystem orders after the release, because the release could then never follow it. */
function checkIsPrerelease(value: string, version: Version, rules: NumberRules): void {
  const release = formatVersion({ ...version, stage: '', qualifier: '' });
  if (!rules.preid || compareBy(rules, value, release) < 0) return;
  throw new NumbumpError(
    `${rules.reader} orders ${value} after ${release}, so it is not a prerelease. Set preid to alpha, beta or rc`,
  );
}

/** With no level, a prerelease's number goes up, and a release moves to the first prerelease of its next patch. */
export function bumpPrerelease(value: string, level: number | undefined, options: VersionOptions): string {
  const version = requireVersion(value, options.rules?.dialect);
  const target = level === undefined && isPrerelease(version) ? version : raise(version, level ?? 2);
  const result = formatVersion({ ...target, stage: nextStage(target, options) });
  if (options.rules && !isPrerelease(version)) checkIsPrerelease(result, target, options.rules);
  return result;
}

export function bumpRelease(value: string, { rules }: VersionOptions): string {
  const version = requireVersion(value, rules?.dialect);
  const qualifier = version.qualifier.replace(/[-.](?:BUILD-)?SNAPSHOT$/i, '');
  // 1.2.3-RC1-SNAPSHOT becomes 1.2.3-RC1. In semver that would be lower, so there the whole suffix is dropped.
  if (isSnapshot(version))
    return formatVersion({ ...version, qualifier, stage: followsSemver(rules?.dialect) ? '' : version.stage });
  if (isPrerelease(version)) return formatVersion({ ...version, stage: '' });
  throw new NumbumpError(
    `${quoted(value)} is not a prerelease, so there is nothing to release. Use patch, minor or major`,
  );
}

export function bumpBuild(value: string, { rules }: VersionOptions): string {
  if (parseDecimal(value)?.scale === 0 || rules?.build === 'last part') return next(value, rules);
  const version = requireVersion(value, rules?.dialect);
  const { build, parts } = version;
  // The last number of `+zlib.1.3.1` is another project's, so a counter goes after it.
  if (build && !(rules?.ignoresMetadata && rules.build)) {
    const isCounted = isBuildCounter(build) || /\.build\.\d+$/.test(build);
    return isCounted ? value.replace(/\d+$/, increment) : value + (/\d/.test(build) ? '.build.1' : '.1');
  }
  if (parts.length === 1 && !version.stage && !version.qualifier) return next(value);
  if (parts.length < 4 && !rules?.build && !value.includes(',')) return `${value}+1`;
  const four = [...parts, '0', '0', '0'].slice(0, 4);
  return formatVersion({ ...version, parts: four.with(3, increment(four[3])) });
}

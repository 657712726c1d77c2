// The steps of npm's `semver.inc`, on versions that it would reject or rewrite: padded, prefixed, 2 or 4 parts, PEP
// 440.
import { NumbumpError } from '../errors.ts';
import { quoted } from '../suggest.ts';
import { increment, padLike, parseDecimal } from './decimal.ts';
import { isBuildCounter, next } from './step.ts';
import {
  type Dialect,
  formatVersion,
  isPrerelease,
  isSnapshot,
  PEP440_STAGE,
  PHASES,
  phaseRank,
  requireVersion,
  type Version,
} from './version.ts';

export type { Dialect };

export interface VersionOptions {
  preid?: string;
  dialect?: Dialect;
}

/** R marks the work after a release with a fourth part from here on. */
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

/** In pub, the number after the `+` is the app's counter, which takes its own step beside each level. */
function write(version: Version, { dialect }: VersionOptions): string {
  const counts = dialect === 'pub' && isBuildCounter(version.build);
  return formatVersion(counts ? { ...version, build: `+${next(version.build.slice(1))}` } : version);
}

export function bumpPart(value: string, level: number, options: VersionOptions): string {
  const version = requireVersion(value, options.dialect);
  if (options.dialect === 'r' && Number(version.parts[3]) >= R_DEVELOPMENT) version.parts.pop();
  const raised = raise(version, level);
  // A prerelease of 1.3.0 is already past its minor bump.
  const onlyRelease = isPrerelease(version) && version.parts.slice(level + 1).every((part) => BigInt(part) === 0n);
  return write(onlyRelease ? { ...version, stage: '' } : raised, options);
}

function semverStage(stage: string, preid = '', lead = '-'): string {
  const names = stage.slice(1).split('.');
  const last = names.findLastIndex((name) => /^\d+$/.test(name));
  const counted = (last < 0 ? [...names, '0'] : names.with(last, increment(names[last]))).join('.');
  if (!preid) return stage ? lead + counted : `${lead}0`;
  const continues = counted.startsWith(`${preid}.`) && /^\d+(\.|$)/.test(counted.slice(preid.length + 1));
  return lead + (continues ? counted : `${preid}.0`);
}

/** Maven and RubyGems count the 1 of `RC1` as a number, and know a prerelease only by a word. */
function wordStage(stage: string, { preid, dialect }: VersionOptions): string {
  const word = /^[-.]?(.*?)[-.]?\d+$/.exec(stage)?.[1];
  if (word !== undefined && (preid ?? word).toLowerCase() === word.toLowerCase())
    return stage.replace(/\d+$/, increment);
  const [first, lead] = dialect === 'rubygems' ? ['pre', '.'] : ['alpha', '-'];
  return semverStage(stage.replace(/^(?=\w)/, '.'), preid ?? (stage ? '' : first), /^[-.]/.exec(stage)?.[0] ?? lead);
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
  const { preid, dialect } = options;
  if (dialect === 'maven' || dialect === 'rubygems') return wordStage(stage, options);
  if (pep440) return pep440Stage(stage, preid);
  return stage.startsWith('.') ? wordStage(stage, options) : semverStage(stage, preid);
}

/** With no level, a prerelease counts on, and a release moves to the first prerelease of its next patch. */
export function bumpPrerelease(value: string, level: number | undefined, options: VersionOptions): string {
  const version = requireVersion(value, options.dialect);
  const target = level === undefined && isPrerelease(version) ? version : raise(version, level ?? 2);
  return write({ ...target, stage: nextStage(target, options) }, options);
}

export function bumpRelease(value: string, options: VersionOptions): string {
  const version = requireVersion(value, options.dialect);
  if (isPrerelease(version)) return write({ ...version, stage: '' }, options);
  if (isSnapshot(version))
    return write({ ...version, qualifier: version.qualifier.replace(/[-.](?:BUILD-)?SNAPSHOT$/i, '') }, options);
  throw new NumbumpError(
    `${quoted(value)} is not a prerelease, so there is nothing to release. Use patch, minor or major`,
  );
}

export function bumpBuild(value: string, { dialect }: VersionOptions): string {
  if (parseDecimal(value)?.scale === 0 || dialect === 'apple') return next(value);
  const version = requireVersion(value, dialect);
  const { build, parts } = version;
  // The last number of `+zlib.1.3.1` is another project's, so a counter goes after it.
  const isCounted = isBuildCounter(build) || /\.build\.\d+$/.test(build);
  if (isCounted) return value.replace(/\d+$/, increment);
  if (build) return value + (/\d/.test(build) ? '.build.1' : '.1');
  if (parts.length === 1 && !version.stage && !version.qualifier) return next(value);
  const hasNoPlus = dialect === 'numeric' || dialect === 'r' || dialect === 'rubygems' || value.includes(',');
  if (parts.length < 4 && !hasNoPlus) return `${value}+1`;
  const four = [...parts, '0', '0', '0'].slice(0, 4);
  return formatVersion({ ...version, parts: four.with(3, increment(four[3])) });
}

// The steps of npm's `semver.inc`, on versions that it would reject or rewrite: padded, prefixed, 2 or 4 parts, PEP
// 440.
import { NumbumpError } from '../errors.ts';
import { quoted } from '../suggest.ts';
import { increment, padLike } from './decimal.ts';
import { next } from './step.ts';
import {
  formatVersion,
  isPrerelease,
  PEP440_STAGE,
  PHASES,
  phaseRank,
  requireVersion,
  type Version,
} from './version.ts';

/** How a file's own tools spell and order versions. `apple` and `numeric` are up to three and four numbers alone. */
export type Dialect = 'semver' | 'pub' | 'pep440' | 'maven' | 'nuget' | 'rubygems' | 'r' | 'apple' | 'numeric';

export interface VersionOptions {
  preid?: string;
  dialect?: Dialect;
}

const read = (value: string, { dialect }: VersionOptions): Version => requireVersion(value, dialect === 'pep440');

function raise(version: Version, level: number): Version {
  if (level > 0 && version.parts.length < 2) {
    throw new NumbumpError(
      `${quoted(formatVersion(version))} has one part, and this bump needs a version such as 1.2.3`,
    );
  }
  const parts = [...version.parts];
  while (parts.length <= level) parts.push('0');
  // A prerelease of 1.3.0 is already past its minor bump.
  const onlyRelease = isPrerelease(version) && parts.slice(level + 1).every((part) => BigInt(part) === 0n);
  const raised = parts.map((part, index) =>
    index < level ? part : index === level ? increment(part) : padLike(part, '0'),
  );
  return { ...version, parts: onlyRelease ? version.parts : raised, stage: '' };
}

export function bumpPart(value: string, level: number, options: VersionOptions): string {
  return formatVersion(raise(read(value, options), level));
}

function semverStage(stage: string, preid = ''): string {
  const names = stage.slice(1).split('.');
  const last = names.findLastIndex((name) => /^\d+$/.test(name));
  const counted = (last < 0 ? [...names, '0'] : names.with(last, increment(names[last]))).join('.');
  if (!preid) return stage ? `-${counted}` : '-0';
  const continues = counted.startsWith(`${preid}.`) && /^\d+(\.|$)/.test(counted.slice(preid.length + 1));
  return continues ? `-${counted}` : `-${preid}.0`;
}

function pep440Stage(stage: string, preid?: string): string {
  const { pre = '', phase, dev } = PEP440_STAGE.exec(stage)?.groups ?? {};
  const countUp = (text: string): string => (/\d$/.test(text) ? next(text) : `${text}1`);
  if (preid === undefined) return stage ? countUp(stage) : 'a0';
  if (preid === 'dev') return dev ? countUp(stage) : `${pre && countUp(pre)}.dev0`;
  const rank = phaseRank(preid);
  if (rank < 0)
    throw new NumbumpError(`PEP 440 has no prerelease called ${quoted(preid)}. Set preid to a, b, rc or dev`);
  if (!phase || phaseRank(phase) !== rank) return `${PHASES[rank]}0`;
  return dev ? pre : countUp(pre);
}

export function bumpPrerelease(value: string, options: VersionOptions): string {
  const version = read(value, options);
  const target = isPrerelease(version) ? version : raise(version, 2);
  return formatVersion({ ...target, stage: (version.pep440 ? pep440Stage : semverStage)(target.stage, options.preid) });
}

export function bumpRelease(value: string, options: VersionOptions): string {
  const version = read(value, options);
  if (isPrerelease(version)) return formatVersion({ ...version, stage: '' });
  if (version.qualifier === '-SNAPSHOT') return formatVersion({ ...version, qualifier: '' });
  throw new NumbumpError(
    `${quoted(value)} is not a prerelease, so there is nothing to release. Use patch, minor or major`,
  );
}

export function bumpBuild(value: string, options: VersionOptions): string {
  const version = read(value, options);
  const { build, parts } = version;
  if (build) return formatVersion({ ...version, build: /\d/.test(build) ? `+${next(build.slice(1))}` : `${build}.1` });
  if (parts.length < 4 && options.dialect !== 'numeric' && !value.includes(',')) return `${value}+1`;
  const four = [...parts, '0', '0', '0'].slice(0, 4);
  return formatVersion({ ...version, parts: four.with(3, increment(four[3])) });
}

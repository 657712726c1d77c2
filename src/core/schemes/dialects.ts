// Converts a version from one ecosystem's spelling to another's, such as 1.2.3rc1 to 1.2.3-rc.1.
import { unpadded } from './decimal.ts';
import {
  type Dialect,
  formatVersion,
  isPrerelease,
  isSnapshot,
  normalisePep440,
  PEP440_STAGE,
  parseVersion,
  phaseRank,
  suffixOf,
  type Version,
} from './version.ts';

export function semverSuffix(version: Version): string {
  const { stage, qualifier, build } = version;
  const rest = (qualifier.startsWith('-') ? qualifier : isSnapshot(version) ? '-SNAPSHOT' : '') + build;
  if (stage === '' || stage.startsWith('-')) return stage + rest;
  const { phase, preNumber, post, dev } = PEP440_STAGE.exec(stage)?.groups ?? {};
  // Semver cannot express a post-release: any suffix would order it before its release.
  if (post) return suffixOf(version);
  if (!version.pep440 || stage.startsWith('.pre')) return `-${stage.match(/\d+|[a-z]+/gi)?.join('.')}${rest}`;
  const numberIn = (text: string): string => unpadded(text.replace(/\D/g, '') || '0');
  const names = [
    phase && `${['alpha', 'beta', 'rc'][phaseRank(phase)]}.${numberIn(preNumber)}`,
    dev && `dev.${numberIn(dev)}`,
  ];
  return `-${names.filter(Boolean).join('.')}${rest}`;
}

export function pep440Suffix(version: Version): string {
  const { stage, qualifier, build } = version;
  if (version.pep440 && !qualifier) return stage + build;
  // PEP 440 would read `-0` as a release after this one.
  const own = stage.replace(/^-(?=\d+$)/, '.dev') + (isSnapshot(version) ? '.dev0' : '');
  if (!PEP440_STAGE.test(own) || (qualifier.startsWith('-') && !isSnapshot(version))) return suffixOf(version);
  return normalisePep440(`0${own}`).slice(1) + build;
}

/** RubyGems reads a dash as `.pre.`, and Bundler writes it so. */
export function gemSuffix(version: Version): string {
  const suffix = version.stage.replace(/^-(?=\d)/, '.pre.') + (isSnapshot(version) ? '.SNAPSHOT' : '');
  return isPrerelease(version) || isSnapshot(version) ? suffix.replaceAll('-', '.').replace(/^(?!\.)/, '.') : suffix;
}

/** For each dialect, how it spells the suffix of a version from elsewhere. */
const SUFFIXES: Record<Dialect, (version: Version) => string> = {
  semver: semverSuffix,
  pub: semverSuffix,
  nuget: semverSuffix,
  pep440: pep440Suffix,
  maven: suffixOf,
  rubygems: gemSuffix,
  // R has no prereleases. The suffix is kept so that the check refuses it.
  r: ({ stage }) => stage,
  numeric: () => '',
};

export const suffixIn = (version: Version, dialect?: Dialect): string =>
  dialect ? SUFFIXES[dialect](version) : suffixOf(version);

/** Converts a version that a user gave to the spelling of the one that it replaces. */
export function respell(value: string, dialect: Dialect | undefined, former: string): string {
  const [version, old] = [parseVersion(value, dialect), parseVersion(former, dialect)];
  if (!version || !old) return value;
  const hasCommas = former.includes(',');
  if (!dialect && !hasCommas) return value;
  const parts = hasCommas ? [...version.parts, ...old.parts.slice(version.parts.length).fill('0')] : version.parts;
  const numbers = formatVersion({
    ...version,
    prefix: /^v?$/i.test(version.prefix) ? old.prefix.replace(/\d+!/, '') : version.prefix,
    parts,
    separators: hasCommas ? old.separators : version.separators,
    stage: '',
    qualifier: '',
    build: '',
  });
  return hasCommas ? numbers : numbers + suffixIn(version, dialect);
}

// Which versions each ecosystem takes, and how a version from elsewhere is spelt in it.
import { NumbumpError } from '../errors.ts';
import { quoted } from '../suggest.ts';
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

interface Grammar {
  /** Who reads it, and what it takes, in the words of a message. */
  reader: string;
  takes: string;
  parts: [min: number, max: number];
  prefix?: RegExp;
  refusesPadding?: boolean;
  /** All that follows the numbers. */
  suffix(suffix: string): boolean;
  /** The suffix of a version from elsewhere, where it differs here. */
  respell(version: Version): string;
}

const IDENTIFIER = String.raw`(?!0\d+(?![\w-]))[\dA-Za-z-]+`;
const SEMVER_SUFFIX = new RegExp(
  String.raw`^(?:-${IDENTIFIER}(?:\.${IDENTIFIER})*)?(?:\+[\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*)?$`,
);

export function semverSuffix(version: Version): string {
  const { stage, qualifier, build } = version;
  const rest = (qualifier.startsWith('-') ? qualifier : isSnapshot(version) ? '-SNAPSHOT' : '') + build;
  if (stage === '' || stage.startsWith('-')) return stage + rest;
  const { phase, preNumber, post, dev } = PEP440_STAGE.exec(stage)?.groups ?? {};
  // In semver it would come before its release.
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

const numbersAlone = (reader: string, max: number, takes: string): Grammar => ({
  reader,
  takes,
  parts: [1, max],
  suffix: (suffix) => suffix === '',
  respell: () => '',
});

const semver: Grammar = {
  reader: 'semver',
  takes: 'three numbers with no leading zeros, such as 1.2.3 or 1.2.3-rc.1',
  parts: [3, 3],
  refusesPadding: true,
  suffix: (suffix) => SEMVER_SUFFIX.test(suffix),
  respell: semverSuffix,
};

const GRAMMARS: Record<Dialect, Grammar> = {
  semver,
  pub: { ...semver, reader: 'pub', takes: 'three numbers, such as 1.2.3 or 1.2.3-rc.1+4', refusesPadding: false },
  nuget: {
    ...semver,
    reader: 'NuGet',
    takes: 'up to four numbers, such as 1.2.3.4 or 1.2.3-rc.1',
    parts: [1, 4],
    refusesPadding: false,
  },
  pep440: {
    reader: 'PEP 440',
    takes: 'versions such as 1.2.3, 1.2.3rc1, 1.2.3.post1 or 1.2.3.dev0',
    parts: [1, Infinity],
    prefix: /^(?:v|\d+!)$/i,
    suffix: (suffix) => PEP440_STAGE.test(suffix.replace(/\+[\da-z]+(?:[-_.][\da-z]+)*$/i, '')),
    respell: pep440Suffix,
  },
  maven: {
    reader: 'Maven',
    takes: 'versions such as 1.2.3 or 1.2.3-SNAPSHOT',
    parts: [1, Infinity],
    prefix: /^[\w.-]+$/,
    suffix: () => true,
    respell: suffixOf,
  },
  rubygems: {
    reader: 'RubyGems',
    takes: 'versions such as 1.2.3 or 1.2.3.rc.1',
    parts: [1, Infinity],
    suffix: (suffix) => /^[\dA-Za-z.-]*$/.test(suffix),
    respell: gemSuffix,
  },
  r: {
    ...numbersAlone('R', Infinity, 'two or more numbers, and nothing else'),
    parts: [2, Infinity],
    respell: ({ stage }) => stage,
  },
  apple: numbersAlone('Apple', 3, 'up to three numbers, and nothing else'),
  numeric: numbersAlone('this field', 4, 'up to four numbers, and nothing else'),
};

export const readerOf = (dialect: Dialect): string => GRAMMARS[dialect].reader;

function faultsOf(value: string, dialect: Dialect): string[] {
  const version = parseVersion(value, dialect);
  if (!version) return dialect === 'maven' && /^\d[\w.+-]*$/.test(value) ? [] : ['shape'];
  const { parts, prefix, suffix, refusesPadding } = GRAMMARS[dialect];
  const faults = {
    prefix: version.prefix !== '' && !prefix?.test(version.prefix),
    few: version.parts.length < parts[0],
    single: version.parts.length === 1 && parts[0] > 1,
    many: version.parts.length > parts[1],
    commas: dialect !== 'numeric' && value.includes(','),
    padding: refusesPadding && version.parts.some((part) => part !== unpadded(part)),
    suffix: !suffix(suffixOf(version)),
  };
  return Object.entries(faults).flatMap(([name, fault]) => (fault ? name : []));
}

/** Refuses a value that its ecosystem would. What was odd about the former one is evidently accepted here. */
export function checkValid(value: string, dialect: Dialect, former: string): void {
  const accepted = faultsOf(former, dialect);
  if (accepted.includes('shape') || faultsOf(value, dialect).every((fault) => accepted.includes(fault))) return;
  const { reader, takes } = GRAMMARS[dialect];
  throw new NumbumpError(`${quoted(value)} is not valid here: ${reader} takes ${takes}`);
}

/** The suffix as a dialect spells it. */
export const suffixIn = (version: Version, dialect?: Dialect): string =>
  dialect ? GRAMMARS[dialect].respell(version) : suffixOf(version);

/** A version that a user gave, as it is written in place of another. */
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
  // After a pub version stands the app's counter, which must not be lost.
  const counter = dialect === 'pub' && !version.build ? old.build : '';
  return hasCommas ? numbers : numbers + suffixIn(version, dialect) + counter;
}

// The ways in which a project writes its version: whole, shortened, part by part, or packed into one number.
import { STAGE } from '../../core/schemes/suffixes.ts';
import { parseVersion } from '../../core/schemes/version.ts';
import type { Span } from '../../core/text/align.ts';
import { lineAt } from './place.ts';

export interface Spelling {
  /** The expression that computes it. The whole version needs none. */
  to?: string;
  /** A group that takes any value of this kind. */
  capture: string;
  holds(value: string, version: string): boolean;
  /** Whether it stays the same from one version to a later one, as the major number is across a patch. */
  isSameFor(a: string, b: string): boolean;
  /** Where a text has this spelling of a version. */
  spansIn(text: string, version: string): Span[];
  /** For one part that stands alone: the word that names it. */
  partName?: RegExp;
}

const DOTTED = new RegExp(
  String.raw`(?<![\d.]\.|\d)\d+(?:\.\d+)+(?:${STAGE}|[-.]SNAPSHOT|[-.]dev\b)*(?:\+[\da-z]+(?:\.[\da-z]+)*)?`,
  'gi',
);
const WITH_COMMAS = /(?<![\d.]|\d, ?)\d+(?:, ?\d+){2,3}(?![\d.]|, ?\d)/g;
const INTEGER = /(?<![\d.])\d+(?!\.?\d)/g;
/** Small numbers are everywhere, so they count only on a line that speaks of versions. */
const TOPIC = /version|build|revision|release|\bcode\b/i;

function spansOn(text: string, pattern: RegExp, isWanted: (value: string) => boolean, topic?: RegExp): Span[] {
  const spans = [...text.matchAll(pattern)].flatMap(({ 0: value, index }) =>
    isWanted(value) ? { start: index, value } : [],
  );
  if (!topic) return spans;
  // A plist names a value on the line before it.
  const isOnTopic = ({ start }: Span): boolean => {
    const near = text.slice(Math.max(0, start - 120), start + 60);
    const line = lineAt(near, Math.min(start, 120));
    return topic.test(line.value) || topic.test(/<key>(\w+)<\/key>\s*$/.exec(near.slice(0, line.start))?.[1] ?? '');
  };
  return spans.filter(isOnTopic);
}

export const versionsIn = (text: string): Span[] => [
  ...spansOn(text, DOTTED, () => true),
  ...spansOn(text, WITH_COMMAS, () => true, TOPIC),
];

export const integersIn = (text: string, topic: RegExp): Span[] => spansOn(text, INTEGER, () => true, topic);

export const partsOf = (version: string): number[] => (parseVersion(version)?.parts ?? []).map(Number);

/** The part of a version that all its spellings share. `v3.4.1-alpha.0+7` and `3.4.1a0` give the same. */
export function normalVersion(value: string): string | undefined {
  const version = parseVersion(value);
  if (!version || version.parts.length < 2) return undefined;
  const numbers = version.parts
    .map(Number)
    .join('.')
    .replace(/(\.0)+$/, '');
  const stage = (version.stage + version.qualifier.replace(/^\.(RELEASE|Final|GA)$/i, '')).toLowerCase();
  return `${numbers} ${stage.replace(/([a-z])[a-z]*/g, '$1').replace(/[^a-z\d]/g, '')}`;
}

export const isSameVersion = (a: string, b: string): boolean =>
  normalVersion(a) !== undefined && normalVersion(a) === normalVersion(b);

/** Whether a value is the whole version. `1.2` is not a copy of `1.2.0`, because it has no room for `1.2.1`. */
const holdsWhole = (value: string, version: string): boolean =>
  isSameVersion(value, version) && partsOf(value).length >= Math.min(3, partsOf(version).length);

export const WHOLE: Spelling = {
  capture: String.raw`(\d+\.\d[\w.+-]*)`,
  holds: holdsWhole,
  isSameFor: isSameVersion,
  spansIn(text, version) {
    const [major, minor] = partsOf(version);
    if (!new RegExp(`${major}[.,] ?0*${minor}`).test(text)) return [];
    return versionsIn(text).filter(({ value }) => holdsWhole(value, version));
  },
};

export const captureFor = ({ value }: Span, spelling: Spelling): string =>
  value.includes(',') ? String.raw`(\d+(?:, ?\d+){2,3})` : spelling.capture;

function computed(to: string, shape: RegExp, spell: (...parts: number[]) => string | number, topic?: RegExp): Spelling {
  const spelt = (version: string): string => `${spell(...partsOf(version), 0, 0, 0)}`;
  const pattern = new RegExp(String.raw`(?<![\d.])${shape.source}(?!\.?\d)`, 'g');
  return {
    to,
    capture: `(${shape.source})`,
    holds: (value, version) => value === spelt(version),
    isSameFor: (a, b) => spelt(a) === spelt(b),
    spansIn(text, version) {
      const wanted = spelt(version);
      return text.includes(wanted) ? spansOn(text, pattern, (value) => value === wanted, topic) : [];
    },
  };
}

const part = (name: string, at: number, partName: RegExp, topic = partName): Spelling => ({
  ...computed(`$${name}`, /\d+/, (...parts) => parts[at], topic),
  partName,
});

const packed = (major: number, minor: number): Spelling =>
  computed(`$major * ${major} + $minor * ${minor} + $patch`, /\d+/, (x, y, z) => x * major + y * minor + z, TOPIC);

const joined = (separator: string): Spelling =>
  computed(
    `"\${major}${separator}\${minor}${separator}\${patch}"`,
    new RegExp(String.raw`\d+${separator}\d+${separator}\d+`),
    (...parts) => parts.slice(0, 3).join(separator),
  );

const inHex = (digits: 'x' | 'd', radix: number): Spelling =>
  computed(
    `sprintf("0x${`%02${digits}`.repeat(3)}", $major, $minor, $patch)`,
    /0x[\da-f]{6}/,
    (...parts) =>
      `0x${parts
        .slice(0, 3)
        .map((one) => one.toString(radix).padStart(2, '0'))
        .join('')}`,
    TOPIC,
  );

const DERIVED: Spelling[] = [
  computed('"$major.$minor.0"', /\d+\.\d+\.\d+/, (x, y) => `${x}.${y}.0`),
  computed('"$major.$minor.0.0"', /\d+(?:\.\d+){3}/, (x, y) => `${x}.${y}.0.0`),
  computed('"$major.0.0"', /\d+\.\d+\.\d+/, (x) => `${x}.0.0`),
  computed('"$major.0.0.0"', /\d+(?:\.\d+){3}/, (x) => `${x}.0.0.0`),
  computed('"$major.$minor"', /\d+\.\d+/, (x, y) => `${x}.${y}`),
  joined('_'),
  joined('-'),
  packed(1_000_000, 1000),
  packed(1_000_000, 10_000),
  packed(100_000, 100),
  packed(10_000, 100),
  packed(1000, 100),
  inHex('x', 16),
  inHex('d', 10),
  part('patch', 2, /patch(_?level)?|micro|tiny|teeny|bugfix|revision|release/i),
  part('minor', 1, /minor/i),
  part('major', 0, /major/i, /major\w*\W+(\w+\W+)?\d|so_?version|@v\d/i),
];

/** The spellings that are computed from a version. There are none unless it has three parts. */
export const derivedFrom = (version: string): Spelling[] => (partsOf(version).length < 3 ? [] : DERIVED);

const isFinal = (version: string): boolean => /^v?\d+\.\d+\.\d+$/.test(version);

/**
 * For a project that goes through `-SNAPSHOT` or the like between releases: a copy that names the last release, as a
 * README does. `versions` are the latest first.
 */
export function lastRelease(versions: string[]): Spelling[] {
  const last = versions.find(isFinal);
  if (!last || versions.every(isFinal)) return [];
  const numbers = '$major.$minor.$patch';
  return [
    {
      ...WHOLE,
      to: `$n eq "${last.startsWith('v') ? 'v' : ''}${numbers}" ? "${numbers}" : $1`,
      isSameFor: (_, later) => !isFinal(later),
      spansIn: (text) => WHOLE.spansIn(text, last),
    },
  ];
}

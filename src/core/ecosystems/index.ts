// The presets are data, in config/presets.json. Each has one entry for each kind of file that it knows.

import table from '../../../config/presets.json' with { type: 'json' };
import { NumbumpError } from '../errors.ts';
import { formatOf } from '../formats/index.ts';
import { nameOf } from '../glob.ts';
import { parseDecimal } from '../schemes/decimal.ts';
import type { VersionOptions } from '../schemes/semver.ts';
import { parseVersion } from '../schemes/version.ts';
import { didYouMean, quoted } from '../suggest.ts';

export interface Preset extends Pick<VersionOptions, 'dialect'> {
  name: string;
  /** File names, each with at most one `*`. */
  files: string[];
  /** In a structured file: the first of `keys` that holds a number. Keys joined by a space are taken together. */
  format?: string;
  keys?: string[];
  /** In a C-like file: a pattern whose group `n` is the value, outside comments and strings. */
  code?: string;
  lineCommentsOnly?: boolean;
  /** More patterns, whose values follow where they were equal. */
  echoes?: string[];
  reader?: 'zone';
  /** What `code` or `reader` looks for, in the words of a message. */
  setting?: string;
  /** Where the number probably is when it is not here. */
  hint?: string;
  lock?: 'npm' | 'cargo' | 'uv';
  bump?: string;
  max?: string;
  maxPart?: number;
}

export const PRESET_NAMES: string[] = Object.keys(table);

export const PRESETS: Preset[] = Object.entries(table).flatMap(([name, kinds]) =>
  kinds.map((kind) => ({ name, ...kind }) as Preset),
);

function knows({ files }: Preset, path: string): boolean {
  // Windows and macOS ignore case, and an unknown name would have every number in the file bumped.
  const name = nameOf(path).toLowerCase();
  return files.some((pattern) => {
    const [head, tail] = pattern.toLowerCase().split('*');
    return tail === undefined ? name === head : name.startsWith(head) && name.endsWith(tail);
  });
}

export function presetByFileName(path: string): Preset | undefined {
  return PRESETS.find((preset) => knows(preset, path));
}

export function checkPresetName(name: string): void {
  if (!PRESET_NAMES.includes(name))
    throw new NumbumpError(`unknown preset ${quoted(name)}. ${didYouMean(name, PRESET_NAMES)}`);
}

/** The entry of a named preset that suits a file, whatever the file is called. */
export function presetFor(name: string, path: string): Preset {
  const kinds = PRESETS.filter((preset) => preset.name === name);
  return kinds.find((kind) => knows(kind, path)) ?? kinds.find((kind) => kind.format === formatOf(path)) ?? kinds[0];
}

export function checkPresetLimits({ name, max, maxPart, dialect }: Preset, from: string, to: string): void {
  const refuse = (limit: string): never => {
    throw new NumbumpError(`${to} passes the limit of the ${name} preset: ${limit}`);
  };
  const { units = -1n, scale = 0 } = parseDecimal(to) ?? {};
  if (max && (units < 0n || scale || units > BigInt(max))) refuse(`a whole number of at most ${max}`);
  if (dialect === 'numeric' && !/^\d+(\s*[.,]\s*\d+){0,3}$/.test(to)) refuse('up to four numbers, and nothing else');
  const isPast = (value: string): boolean =>
    parseVersion(value)?.parts.some((part) => Number(part) > (maxPart ?? Infinity)) ?? false;
  // A package whose version is past the limit already gives its assembly another one.
  if (isPast(to) && (dialect === 'numeric' || !isPast(from)))
    refuse(`parts of at most ${maxPart}. Raise a higher part`);
}

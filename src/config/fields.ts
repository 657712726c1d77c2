// The fields that say how a number is found and what it becomes. A config rule and the flags of `run FILE` share them.

import { NumbumpError } from '../core/basics/errors.ts';
import { type NamedText, PlacedError, TextError } from '../core/basics/position.ts';
import type { Recipe } from '../core/bump/bumper.ts';
import { checkPresetName } from '../core/ecosystems/index.ts';
import { compileExpression, type Expression } from '../core/expression/index.ts';
import { parseKeyPath } from '../core/locators/key-path.ts';
import { compilePattern } from '../core/locators/pattern.ts';
import { parseRulesFile } from '../core/locators/rules-file.ts';
import { schemeFor } from '../core/schemes/index.ts';
import type { Finder } from '../core/search/index.ts';

interface Fields {
  key?: string;
  match?: string;
  marker?: string;
  preset?: string;
  all?: boolean;
  rulesFile?: string;
  bump?: string | number;
  to?: string | number;
  format?: string;
  preid?: string;
  max?: string | number;
}

export interface FieldSource {
  /** Where a field was given: its `file:line`, or its flag. */
  placeOf(field: keyof Fields): string;
  readRules(path: string): NamedText;
}

type Places = Pick<FieldSource, 'placeOf'>;

const LOCATORS = ['key', 'match', 'marker', 'preset', 'all', 'rulesFile'] as const;

export function atPlace<T>(place: () => string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof NumbumpError) || error instanceof PlacedError) throw error;
    const column = error instanceof TextError ? `column ${error.offset + 1} of the expression: ` : '';
    throw new PlacedError(place(), column + error.message);
  }
}

function refuseTogether(fields: Fields, names: readonly (keyof Fields)[], why: string, source: Places): void {
  const [first, second] = names.filter((name) => fields[name] !== undefined && fields[name] !== false);
  if (!second) return;
  const places = [first, second].map((name) => source.placeOf(name));
  // On the command line, the place of a field is its flag.
  if (places[1].startsWith('--')) throw new NumbumpError(`${places.join(' and ')} both say ${why}. Keep one`);
  throw new PlacedError(places[1], `"${first}" and "${second}" both say ${why}. Keep one`);
}

export function compileFinder(fields: Fields, source: FieldSource): Finder {
  refuseTogether(fields, LOCATORS, 'how the number is found', source);
  const { key, match, marker, preset, all, rulesFile } = fields;
  const given = LOCATORS.find((name) => fields[name]) ?? 'key';
  return atPlace(
    () => source.placeOf(given),
    () => {
      if (key) parseKeyPath(key);
      if (preset) checkPresetName(preset);
      if (rulesFile) return { rules: parseRulesFile(source.readRules(rulesFile)) };
      return { key, marker, preset, all, match: match ? compilePattern(match, 'd') : undefined };
    },
  );
}

export function compileTo({ to }: Fields, { match }: Finder, source: Places): Expression | undefined {
  if (to === undefined) return undefined;
  return atPlace(
    () => source.placeOf('to'),
    () => compileExpression(String(to), match?.groups),
  );
}

export function compileRecipe(fields: Fields, finder: Finder, source: Places): Recipe {
  refuseTogether(fields, ['rulesFile', 'bump', 'to'], 'what the number becomes', source);
  const { format, preid } = fields;
  const [bump, max] = [fields.bump?.toString(), fields.max?.toString()];
  const refuse = (field: keyof Fields, cause: string): never => {
    throw new PlacedError(source.placeOf(field), cause);
  };
  if (bump !== undefined)
    atPlace(
      () => source.placeOf('bump'),
      () => schemeFor(bump, { format }),
    );
  if (format !== undefined && bump !== 'calver')
    refuse('format', 'a format is for calver only. Set the bump to calver, or use "to" with sprintf');
  if (preid !== undefined && !/^[\dA-Za-z-]+(\.[\dA-Za-z-]+)*$/.test(preid))
    refuse('preid', 'a preid is letters, digits, "-" and ".", such as rc');
  if (max !== undefined && !/\d/.test(max)) refuse('max', 'max must be a number or a version');
  const staysPrerelease = bump === 'conventional' && preid !== undefined;
  return { bump, format, preid, staysPrerelease, max, to: compileTo(fields, finder, source) };
}

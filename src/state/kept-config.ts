// A config as it was last parsed, so that the hooks and the merge driver do not parse its YAML on every commit.
import { join } from 'node:path';
import type { NamedText } from '../core/basics/position.ts';
import type { Repository } from '../git/repository.ts';
import { tagOf } from '../system/digest.ts';
import { cachingBuild } from './build.ts';
import { shareState, stateFolderOf, stateOf } from './folder.ts';
import { readRecord, writeRecord } from './records.ts';

type FieldPath = (string | number)[];

interface Parsed {
  data: unknown;
  placeAt(path: FieldPath): string;
}

interface Kept extends NamedText {
  build: string;
  data: unknown;
  /** The `file:line` of each field, by its path as JSON. */
  places: Record<string, string>;
}

/** Finding every field's line takes long in a larger file. */
const MAX_LENGTH = 50_000;

const locationOf = (repository: Repository, { path }: NamedText): string =>
  join(stateFolderOf(repository), `config-${tagOf(path)}`);

function fieldsIn(value: unknown, path: FieldPath = []): FieldPath[] {
  const entries = Array.isArray(value)
    ? [...value.entries()]
    : typeof value === 'object' && Object.entries(value ?? {});
  return [path, ...(entries || []).flatMap(([name, inner]) => fieldsIn(inner, [...path, name]))];
}

export function keepConfig(repository: Repository, file: NamedText, { data, placeAt }: Parsed): void {
  const [build, { path, text }] = [cachingBuild(), file];
  if (!build || text.length > MAX_LENGTH || JSON.stringify(data).length > MAX_LENGTH) return;
  const places = Object.fromEntries(fieldsIn(data).map((field) => [JSON.stringify(field), placeAt(field)]));
  writeRecord(locationOf(repository, file), { build, path, text, data, places } satisfies Kept);
  shareState(stateOf(repository));
}

/** Undefined unless this very text was parsed by this very build. */
export function readKeptConfig(repository: Repository, file: NamedText): Parsed | undefined {
  const kept = readRecord<Kept>(locationOf(repository, file));
  if (!kept || kept.build !== cachingBuild() || kept.path !== file.path || kept.text !== file.text) return undefined;
  const placeAt = (path: FieldPath): string => kept.places[JSON.stringify(path)] ?? placeAt(path.slice(0, -1));
  return { data: kept.data, placeAt };
}

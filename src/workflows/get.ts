// `get` with a config reads the rules' current values from the work tree.
import type { Config } from '../config/load.ts';
import { lineCounter, PlacedError } from '../core/basics/position.ts';
import type { Located } from '../core/plan/edit-list.ts';
import { throwFaults } from '../core/plan/faults.ts';
import { byFile } from '../core/plan/next-value.ts';
import type { Outcome } from '../core/plan/types.ts';
import type { Rule } from '../core/rules/rule.ts';
import { type SnapshotStore, storeFor } from '../snapshots/store.ts';
import { readFolders } from './packages.ts';
import { chooseRules, type Selection } from './select-rules.ts';

export interface Reading {
  /** A label that distinguishes this value: its rule's name, its package's folder, its file, or its file and line. */
  name: string;
  rule?: string;
  file: string;
  line: number;
  value: string;
}

const agree = (places: Located[]): boolean => places.every(({ hit }) => hit.value === places[0].hit.value);

/** The readings of one file's values. If they are all equal, they share a name. */
export function readingsOf(places: Located[], name: string = places[0].file.path): Reading[] {
  const [{ path, text }, isOne] = [places[0].file, agree(places)];
  const lineAt = lineCounter(text);
  return places.map(({ hit: { start, value } }) => {
    const line = lineAt(start);
    return { name: isOne ? name : `${path}:${line}`, file: path, line, value };
  });
}

/** Reads the rules' values, and returns an outcome for each folder that has any. Throws if one cannot be read. */
export async function readRules(config: Config, store: SnapshotStore, named: Rule[]): Promise<Outcome[]> {
  const outcomes = await readFolders(config, store, named);
  throwFaults(outcomes);
  throwFaults(outcomes, 'readError');
  const found = outcomes.filter(({ values }) => values.length);
  const empty = named.find((rule) => !found.some((outcome) => outcome.rule === rule));
  if (!empty) return found;
  const noValueError = outcomes.find((outcome) => outcome.rule === empty && outcome.noValueError)?.noValueError;
  throw noValueError ?? new PlacedError(empty.source, "no value was found in this rule's files. Correct the rule");
}

export async function getValues(config: Config, selection: Selection): Promise<Reading[]> {
  const store = storeFor(config);
  const outcomes = await readRules(config, store, (await chooseRules(config, store, selection)).chosen);
  return outcomes.flatMap(({ rule, folder, values }) => {
    const name = rule.each ? folder || '.' : (config.data.rules[rule.index].name ?? values[0].file.path);
    const shared = agree(values) ? name : undefined;
    return byFile(values).flatMap((inFile) =>
      readingsOf(inFile, shared).map((reading) => ({ ...reading, rule: rule.label })),
    );
  });
}

// The planner on files in memory.
import { compileRule } from '../../src/config/rules.ts';
import { throwFaults, warningsOf } from '../../src/core/plan/faults.ts';
import { plan } from '../../src/core/plan/plan.ts';
import { decode } from '../../src/core/text/encoding.ts';
import { NOW } from './index.ts';

function snapshotOf(kind, files) {
  const decoded = new Map(Object.entries(files).map(([path, text]) => [path, decode(path, Buffer.from(text))]));
  return { kind, read: async (path) => decoded.get(path) };
}

/** What one run makes of the files, and what it warns of. */
export async function planFiles(ruleData, base, files) {
  const rules = ruleData.map((data, index) =>
    compileRule(data, index, { repository: { root: '/project' }, folder: '', document: { placeAt: () => 'config' } }),
  );
  const changes = Object.keys({ ...base, ...files })
    .filter((path) => base[path] !== files[path])
    .map((path) => ({ path, kind: !(path in base) ? 'added' : path in files ? 'modified' : 'deleted' }));
  const list = async (folder) => Object.keys(files).filter((path) => !folder || path.startsWith(`${folder}/`));
  const subject = { ...snapshotOf('work tree', files), list, resolve: (path) => path, exists: (path) => path in files };
  const parents = [{ rules, snapshot: snapshotOf('commit', base), changes }];
  const { edits, outcomes } = await plan({ rules, parents, subject, now: NOW });
  throwFaults(outcomes);
  const edited = Object.fromEntries(edits.rewrites().map(({ path, after }) => [path, after.toString()]));
  return { edited, warnings: warningsOf(outcomes) };
}

/** The files after one run. */
export const run = async (rules, base, files) => ({ ...files, ...(await planFiles(rules, base, files)).edited });

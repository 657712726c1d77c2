// The digest in a chart's lock file: a hash of the required and the locked dependencies, as Go writes them in JSON.
import { createHash } from 'node:crypto';
import type { Node } from '../formats/tree.ts';
import { selectKey } from '../locators/key.ts';
import { childrenNamed } from '../locators/key-path.ts';
import type { Hit } from '../locators/types.ts';
import { entriesOf, hitAt, type Manifest } from './manifests.ts';
import type { Checksum } from './workspace.ts';

/** Helm hashes these fields of each dependency, in this order. */
const HASHED = ['name', 'version', 'repository', 'condition', 'tags', 'enabled', 'import-values', 'alias'];

/** A node as a plain value. A map's keys are sorted, as Go writes them. */
function plainValue(node: Node | undefined): unknown {
  if (node?.kind === 'alias') return node.target?.kind === 'scalar' ? node.target.value : undefined;
  if (node?.kind === 'list') return node.items.map(plainValue);
  if (node?.kind !== 'map') return node?.value;
  const entries = entriesOf(node).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([name, value]) => [name, plainValue(value)]));
}

/** The hashed fields of a dependency. Empty ones are left out, as Go does. */
function fieldsOf(dependency: Node, locked: Node | undefined, textAt: (hit: Hit) => string): object {
  const fields = HASHED.map((name) => {
    const value = plainValue(childrenNamed(dependency, name)[0]);
    return [name, !value || (Array.isArray(value) && !value.length) ? undefined : value];
  });
  const version = hitAt([dependency], 'version');
  // A repository's alias is hashed as its address, which the lock file has.
  const repository = hitAt([locked ?? dependency], 'repository')?.value ?? '';
  return { ...Object.fromEntries(fields), version: version && textAt(version), repository };
}

function hash(data: unknown): string {
  const json = JSON.stringify(data).replace(/[<>&]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);
  return `sha256:${createHash('sha256').update(json).digest('hex')}`;
}

export const digestOf = (manifest: string, read: Manifest['read']): Checksum => ({
  manifest,
  find: (lock) => [hitAt(read(lock), 'digest') ?? []].flat(),
  compute(files, textAt) {
    const lists = files.map((file) => selectKey(read(file), 'dependencies[*]'));
    const listsWith = (text: typeof textAt): object[][] =>
      lists.map((list, side) => list.map((node, at) => fieldsOf(node, lists[1][at], (hit) => text(files[side], hit))));
    // Helm 2 hashed the requirements alone, and later versions still accept that.
    const asHelm2 = (text: typeof textAt): string => hash({ dependencies: listsWith(text)[0] });
    const isHelm2 = asHelm2((_, { value }) => value) === hitAt(read(files[1]), 'digest')?.value;
    return isHelm2 ? asHelm2(textAt) : hash(listsWith(textAt));
  },
});

// Reads the requirements between a workspace's packages from the lock files of pnpm and Yarn. A YAML parser would take
// seconds on such large files. Their tools write them in one regular form, so patterns are enough.

import { linesOf, type NamedText } from '../basics/position.ts';
import type { Hit } from '../locators/types.ts';
import { pathFrom, requirement } from './manifests.ts';
import { type Edge, edgeAt, keepInstalled, overrideAt, raiseSpec, SECTIONS } from './npm-edges.ts';
import type { LockContext, LockView, Source } from './npm-locks.ts';
import type { Raise } from './workspace.ts';

const FIELD = /^( *)(?:\? )?(?:"([^"]*)"|'([^']*)'|([^\s:'"]+))(?::|$)(?: +["']?(.*?)["']?)?\s*$/d;

/** Each line's value, with the keys that lead to it. */
function* fieldsOf(text: string, offset = 0): Generator<Hit & { keys: string[] }> {
  const keys: string[] = [];
  for (const { line, start } of linesOf(text)) {
    const field = FIELD.exec(line);
    if (!field) continue;
    keys.length = field[1].length >> 1;
    keys.push(field[2] ?? field[3] ?? field[4]);
    if (field[5]) yield { keys, start: offset + start + (field.indices?.[5]?.[0] ?? 0), value: field[5] };
  }
}

const PNPM_SECTION = /^(?:importers|catalogs|overrides|specifiers|\w*[dD]ependencies):.*?(?=^\S|(?!.))/gms;

export function pnpmLock({ text }: NamedText, { folder: top }: LockContext): LockView {
  const [edges, sources] = [[] as Edge[], new Map<string, Source>()];
  const readImporter = (folder: string, hit: Hit, [section, name, field]: string[]): void => {
    // Before format 6, the ranges had a section of their own.
    if (section === 'specifiers' || field === 'specifier') edges.push(...edgeAt(name, hit, folder));
    else if ((field ?? 'version') === 'version')
      sources.set(`${folder} ${name}`, /^(link|file):/.test(hit.value) ? 'workspace' : 'registry');
  };
  const readCatalog = (hit: Hit, [catalog, name, field]: string[]): void => {
    const [specifier] = edges.slice(-1);
    if (field === 'specifier') edges.push(...edgeAt(name, hit, top).map((edge) => ({ ...edge, catalog })));
    else if (specifier) edges.push({ ...specifier, start: hit.start, value: hit.value, isLockedVersion: true });
  };
  for (const { 0: section, index } of text.matchAll(PNPM_SECTION)) {
    for (const hit of fieldsOf(section, index)) {
      const [kind, ...keys] = hit.keys;
      if (kind === 'importers') readImporter(pathFrom(top, keys[0]), hit, keys.slice(1));
      else if (kind === 'catalogs') readCatalog(hit, keys);
      else if (kind === 'overrides') edges.push(...overrideAt(keys[0] ?? '', hit, top));
      // Before format 9, the lock file of a single package had no importers.
      else readImporter(top, hit, hit.keys);
    }
  }
  return { edges, others: [], sourceOf: ({ folder, name }) => sources.get(`${folder} ${name}`) };
}

const YARN_ENTRY = /^(?:\? )?"?(@?[^\s@"]+@.*?)"?(?:\r?\n)?:\r?\n((?: .*\r?\n?)*)/dgm;
const YARN_DEPENDENCIES = /^ {2}dependencies:\r?\n(?: {4}.*\r?\n)*/m;
const YARN_DEPENDENCY = /^ {4}"?(.+?)"?: "?(.*?)"?$/gm;

/** A descriptor is `name@range`. Yarn 4 writes the protocol `npm:` in it, and earlier versions may not. */
const descriptorOf = ({ name, value }: Pick<Edge, 'name' | 'value'>): string => `${name}@${value.replace(/^npm:/, '')}`;

function parseDescriptor(descriptor: string): { name: string; value: string } {
  const at = descriptor.indexOf('@', 1);
  return { name: descriptor.slice(0, at), value: descriptor.slice(at + 1) };
}

/**
 * The heading of a member's entry lists every descriptor that leads to it, sorted and each once. One that an installed
 * package has must stay. `installedBy` names such a package, and `own` holds the workspace's own descriptors.
 */
const raiseHeading =
  (installedBy: Map<string, string>, own: Set<string>): Raise =>
  (heading, move) => {
    const descriptors = heading.split(', ').flatMap((descriptor) => {
      const { name, value } = parseDescriptor(descriptor);
      const [owner, isOwn] = [installedBy.get(descriptorOf({ name, value })), own.has(descriptorOf({ name, value }))];
      const ranges = [
        ...(owner ? [keepInstalled(owner)(value, move)] : []),
        ...(isOwn || !owner ? [raiseSpec(value, move)] : []),
      ];
      return ranges.map((range) => `${name}@${range}`);
    });
    return [...new Set(descriptors)].sort().join(', ');
  };

/** An installed package that has each descriptor, for the descriptors with one of these names. */
function ownersOf(names: Set<string>, installed: { name: string; body: string }[]): Map<string, string> {
  const pairs = (names.size ? installed : []).flatMap(({ name: owner, body }) =>
    [...(YARN_DEPENDENCIES.exec(body)?.[0] ?? '').matchAll(YARN_DEPENDENCY)]
      .filter(([, name]) => names.has(name))
      .map(([, name, value]) => [descriptorOf({ name, value }), owner] as const),
  );
  return new Map(pairs);
}

/** Yarn 1 has entries for a registry's packages only. */
export function yarnLock({ text }: NamedText, { folder, settings }: LockContext): LockView {
  const [edges, headings] = [[] as Edge[], [] as (Hit & { id: string })[]];
  const installed: { name: string; body: string }[] = [];
  const [registryDescriptors, linkedNames] = [new Set<string>(), new Set<string>()];
  for (const entry of text.matchAll(YARN_ENTRY)) {
    const [, heading, body] = entry;
    const descriptors = heading.split(/"?, "?/).map(parseDescriptor);
    const member = descriptors.find(({ value }) => value.startsWith('workspace:'));
    if (!member) {
      installed.push({ name: descriptors[0].name, body });
      for (const descriptor of descriptors) registryDescriptors.add(descriptorOf(descriptor));
      continue;
    }
    for (const { name, value } of descriptors) if (!value.startsWith('workspace:')) linkedNames.add(name);
    if (descriptors.length > 1) headings.push({ id: member.name, start: entry.indices?.[1]?.[0] ?? 0, value: heading });
    for (const hit of fieldsOf(body, entry.indices?.[2]?.[0]))
      if (SECTIONS.includes(hit.keys[1])) edges.push(...edgeAt(hit.keys[2], hit, folder));
  }
  const raise = raiseHeading(ownersOf(linkedNames, installed), new Set([...edges, ...settings].map(descriptorOf)));
  return {
    edges,
    others: headings.flatMap((heading) => requirement(heading, heading.id, raise)),
    sourceOf(edge) {
      if (registryDescriptors.has(descriptorOf(edge))) return 'registry';
      return linkedNames.has(edge.name) ? 'workspace' : undefined;
    },
  };
}

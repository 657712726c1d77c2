// What the lock files of npm, bun, pnpm and Yarn say of the requirements between a workspace's packages.
import type { Node } from '../formats/tree.ts';
import { childOf } from '../glob.ts';
import { selectKey } from '../locators/key.ts';
import { childrenNamed, entriesWhere, fieldOf, scalarOf } from '../locators/key-path.ts';
import { linesOf, type NamedText } from '../text/position.ts';
import type { Requirement } from './workspace.ts';

const SECTIONS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** One that a workspace's package has. `folder` is that package's, from the root, where the lock file shows it. */
export interface Edge extends Omit<Requirement, 'raise'> {
  folder?: string;
}

export interface LockView {
  edges: Edge[];
  /** Whether a requirement is met from a registry, although the workspace has a package of that name. */
  isExternal(edge: Edge): boolean;
}

export interface Context {
  json(file: NamedText): Node[];
  /** The names of the workspace's packages, by folder. */
  members: Map<string, string | undefined>;
  names: Set<string | undefined>;
}

export function edgesOf(owner: Node, folder: string, { names }: Context, sections: string[] = SECTIONS): Edge[] {
  return sections
    .flatMap((section) => childrenNamed(owner, section))
    .flatMap((table) => entriesWhere(table, (name) => names.has(name)))
    .flatMap(({ name: id, node }) => {
      const range = scalarOf(node);
      return range ? { id, folder, start: range.start, value: range.raw } : [];
    });
}

function tableAt(roots: Node[], key: string, wanted: (name: string) => boolean): Map<string, Node> {
  const entries = selectKey(roots, key).flatMap((table) => entriesWhere(table, wanted));
  return new Map(entries.map(({ name, node }) => [name, node]));
}

/** Whether a path of installed packages, such as `a/node_modules/@b/c`, ends in one of the workspace's names. */
const endsInName = (path: string, { names }: Context): boolean => names.has(/(@[^/]+\/)?[^/]+$/.exec(path)?.[0]);

function npmLock(file: NamedText, context: Context): LockView {
  const roots = context.json(file);
  const packages = tableAt(roots, 'packages', (path) => context.members.has(path) || endsInName(path, context));
  // Format 2 says it all twice.
  const memberNames = new Set(context.members.values());
  const legacy = tableAt(roots, 'dependencies', (name) => memberNames.has(name));
  return {
    edges: [...context.members].flatMap(([folder, name = '']) => {
      const [entry, twin] = [packages.get(folder), legacy.get(name)];
      return [
        ...(entry ? edgesOf(entry, folder, context) : []),
        ...(twin ? edgesOf(twin, folder, context, ['requires']) : []),
      ];
    }),
    isExternal({ folder = '', id }) {
      const entry = packages.get(childOf(folder, `node_modules/${id}`)) ?? packages.get(`node_modules/${id}`);
      return entry !== undefined && fieldOf(entry, 'link') !== 'true';
    },
  };
}

function bunLock(file: NamedText, context: Context): LockView {
  const roots = context.json(file);
  const packages = tableAt(roots, 'packages', (path) => endsInName(path, context));
  return {
    edges: [...tableAt(roots, 'workspaces', (folder) => context.members.has(folder))].flatMap(([folder, entry]) =>
      edgesOf(entry, folder, context),
    ),
    isExternal({ folder = '', id }) {
      const entry = packages.get(`${context.members.get(folder)}/${id}`) ?? packages.get(id);
      return entry?.kind === 'list' && !/@(workspace|root):/.test(scalarOf(entry.items[0])?.raw ?? '');
    },
  };
}

const FIELD = /^( *)(?:\? )?(?:"([^"]*)"|'([^']*)'|([^\s:'"]+))(?::|$)(?: +["']?(.*?)["']?)?\s*$/d;

/**
 * Each line's value, with the keys that lead to it. These files run to megabytes, which a YAML parser takes seconds
 * over, and their tools write them in one regular form.
 */
function* fieldsOf(text: string, offset = 0): Generator<{ keys: string[]; start: number; value: string }> {
  const keys: string[] = [];
  for (const { line, start } of linesOf(text)) {
    const field = FIELD.exec(line);
    if (!field) continue;
    keys.length = field[1].length >> 1;
    keys.push(field[2] ?? field[3] ?? field[4]);
    if (field[5]) yield { keys, start: offset + start + (field.indices?.[5]?.[0] ?? 0), value: field[5] };
  }
}

function pnpmLock({ text }: NamedText, { names }: Context): LockView {
  const [edges, external] = [[] as Edge[], new Set<string>()];
  for (const { 0: importers, index } of text.matchAll(/^importers:.*?(?=^\S|(?!.))/gms)) {
    for (const { keys, start, value } of fieldsOf(importers, index)) {
      // Before format 6, the ranges had a section of their own.
      const [, place, section, id, field = section === 'specifiers' ? 'specifier' : 'version'] = keys;
      const folder = place === '.' ? '' : place;
      if (!names.has(id)) continue;
      if (field === 'specifier') edges.push({ id, folder, start, value });
      else if (field === 'version' && !/^(link|file):/.test(value)) external.add(`${folder} ${id}`);
    }
  }
  return { edges, isExternal: ({ folder, id }) => external.has(`${folder} ${id}`) };
}

const withoutProtocol = (descriptor: string): string => descriptor.replace('@npm:', '@');

/** An entry's heading lists every range that leads to it. Yarn 1 has entries for a registry's packages only. */
function yarnLock({ text }: NamedText, { names }: Context): LockView {
  const [edges, external] = [[] as Edge[], new Set<string>()];
  for (const entry of text.matchAll(/^(?:\? )?"?((@?[^\s@"]+)@.*?)"?(?:\r?\n)?:\r?\n((?: .*\r?\n?)*)/dgm)) {
    const [, heading, id, body] = entry;
    const [headingStart, bodyStart] = [entry.indices?.[1]?.[0] ?? 0, entry.indices?.[3]?.[0] ?? 0];
    if (!heading.includes('@workspace:')) {
      if (names.has(id)) for (const descriptor of heading.split(/"?, "?/)) external.add(withoutProtocol(descriptor));
      continue;
    }
    if (heading.includes(', ')) edges.push({ id, start: headingStart, value: heading });
    for (const { keys, start, value } of fieldsOf(body, bodyStart))
      if (SECTIONS.includes(keys[1]) && names.has(keys[2])) edges.push({ id: keys[2], start, value });
  }
  return { edges, isExternal: ({ id, value }) => external.has(withoutProtocol(`${id}@${value}`)) };
}

/** Yarn keeps the descriptors of a heading sorted, and each once. */
export function raiseHeading(heading: string, raise: (range: string) => string): string {
  const descriptors = heading.split(', ').map((descriptor) => {
    const at = descriptor.indexOf('@', 1) + 1;
    return descriptor.slice(0, at) + raise(descriptor.slice(at));
  });
  return [...new Set(descriptors)].sort().join(', ');
}

export const LOCK_VIEWS: Record<string, (file: NamedText, context: Context) => LockView> = {
  'package-lock.json': npmLock,
  'npm-shrinkwrap.json': npmLock,
  'bun.lock': bunLock,
  'pnpm-lock.yaml': pnpmLock,
  'yarn.lock': yarnLock,
};

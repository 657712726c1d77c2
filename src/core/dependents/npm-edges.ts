// The places where a JavaScript workspace's files ask for one of its packages: dependencies, catalogs and overrides.
import type { Node } from '../formats/tree.ts';
import { selectKey } from '../locators/key.ts';
import { childrenNamed } from '../locators/key-path.ts';
import type { Hit } from '../locators/types.ts';
import { entriesOf, hitOf } from './manifests.ts';
import { npmAdmits } from './range-rules.ts';
import { cannotFollow, isForOlder, raiseRange } from './ranges.ts';
import type { Raise } from './workspace.ts';

export const SECTIONS: string[] = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** A request for a package. Its text is a range, perhaps after a protocol and, in an alias, the package's name. */
export interface Edge extends Hit {
  /** The package's own name. */
  id: string;
  /** The name under which it is installed, which differs in an alias. */
  name: string;
  /** The folder of the package that asks, or of the workspace for a catalog or an override. */
  folder: string;
  /** The name of the catalog in which this is an entry. */
  catalog?: string;
  isOverride?: boolean;
  /** The text is not a range, but the version that a lock file has chosen for it. */
  isLockedVersion?: boolean;
}

/** Splits `workspace:core@^1.0.0` into all that comes before the range, the protocol, the name and the range. */
export function parseSpec(text: string): { prefix: string; protocol?: string; target?: string; range: string } {
  const [prefix = '', protocol, target] = /^(workspace|npm):(?:(@?[^@]+)@)?/.exec(text) ?? [];
  return { prefix, protocol, target, range: text.slice(prefix.length) };
}

/** The edge for an entry, as a list for `flatMap`. */
export const edgeAt = (name: string, hit: Hit | undefined, folder: string): Edge[] =>
  hit ? [{ start: hit.start, value: hit.value, id: parseSpec(hit.value).target ?? name, name, folder }] : [];

const edgesIn = (table: Node, folder: string): Edge[] =>
  entriesOf(table).flatMap(([name, node]) => edgeAt(name, hitOf(node), folder));

export const dependenciesOf = (owner: Node, folder: string, sections: string[] = SECTIONS): Edge[] =>
  sections.flatMap((section) => childrenNamed(owner, section)).flatMap((table) => edgesIn(table, folder));

/** The edge of an override. Its key may be a path, as in `app>core`. A key that selects versions names no package. */
export const overrideAt = (key: string, hit: Hit | undefined, folder: string): Edge[] =>
  edgeAt(/(?:^|[>/])((?:@[^/>@]+\/)?[^/>@]+)$/.exec(key)?.[1] ?? '', hit, folder).map((edge) => ({
    ...edge,
    isOverride: true,
  }));

/** npm nests its overrides, and `.` then stands for the package of the enclosing key. */
const overridesIn = (table: Node, folder: string, above = ''): Edge[] =>
  entriesOf(table).flatMap(([key, node]) =>
    node.kind === 'map' ? overridesIn(node, folder, key) : overrideAt(key === '.' ? above : key, hitOf(node), folder),
  );

/** The catalogs and overrides of a workspace, in any of the files where npm, pnpm, Yarn or bun keeps them. */
export function settingsOf(roots: Node[], folder: string): Edge[] {
  const tablesAt = (...keys: string[]): Node[] => keys.flatMap((key) => selectKey(roots, key));
  const catalogs = [
    ...tablesAt('catalog', 'workspaces.catalog').map((table) => ['default', table] as const),
    ...tablesAt('catalogs', 'workspaces.catalogs').flatMap(entriesOf),
  ];
  return [
    ...catalogs.flatMap(([catalog, table]) => edgesIn(table, folder).map((edge) => ({ ...edge, catalog }))),
    ...tablesAt('overrides', 'resolutions', 'pnpm.overrides').flatMap((table) => overridesIn(table, folder)),
  ];
}

export const raiseSpec: Raise = (text, move) => {
  const { prefix, protocol, range } = parseSpec(text);
  const stays = protocol === 'workspace' ? !/\d/.test(range) : isForOlder(range, move.former, npmAdmits);
  return stays ? text : prefix + raiseRange(range, move, npmAdmits);
};

/** For an installed package's range on a workspace member. It cannot be rewritten, so it must allow the new version. */
export const keepInstalled =
  (owner: string): Raise =>
  (text, { version, former }) => {
    const { range } = parseSpec(text);
    if (former === undefined || !npmAdmits(range, former) || npmAdmits(range, version)) return text;
    throw cannotFollow(
      `${owner} uses the workspace's package, and its requirement "${range}" does not allow ${version}`,
      'Set the version by hand and install again',
    );
  };

// The modules of a Maven build. A module's id is `groupId:artifactId`.
import { unlessFault } from '../basics/errors.ts';
import { groupBy, remembering } from '../basics/remember.ts';
import type { Node } from '../formats/tree.ts';
import { selectKey, textAt } from '../locators/key.ts';
import { fieldOf } from '../locators/key-path.ts';
import { childOf } from '../paths/glob.ts';
import { compareVersions } from '../schemes/order.ts';
import {
  entriesOf,
  findManifests,
  hitAt,
  hitOf,
  holder,
  homeAt,
  type Manifest,
  pathFrom,
  reachableFrom,
  readManifests,
  requirement,
} from './manifests.ts';
import { mavenAdmits } from './range-rules.ts';
import { cannotKeepForm, isForOlder, raiseRange } from './ranges.ts';
import type { Home, Move, Raise, Requirement, Scope, Tie, Workspace } from './workspace.ts';

const SCOPES = ['project', 'project.profiles.profile'];
const MANAGED = 'dependencyManagement.dependencies.dependency';
const DEPENDENCIES = ['parent', 'dependencies.dependency', MANAGED];
const PLUGINS = [
  'build.plugins.plugin',
  'build.pluginManagement.plugins.plugin',
  'build.extensions.extension',
  'reporting.plugins.plugin',
];
const PLUGIN_INPUTS = ['dependencies.dependency', 'configuration.annotationProcessorPaths.path'];
const INTERVAL = /([[(])(\s*)([^,\s\])]*)(?:(\s*,\s*)([^,\s\])]*))?(\s*)([\])])/g;
const PROPERTY = /^\[?\$\{([^}]+)\}\]?$/;
const OWN_VERSION = /^\[?\$\{project\.(parent\.)?version\}\]?$/;

const asComparators = ([, left, , low, comma, high, , right]: string[]): string =>
  comma ? `${low && `>${left === '[' ? '=' : ''}${low}`},${high && `<${right === ']' ? '=' : ''}${high}`}` : `=${low}`;

function raiseIntervals(text: string, move: Move): string {
  const intervals = [...text.matchAll(INTERVAL)];
  const [ranges, last] = [intervals.map(asComparators), intervals.at(-1)];
  const stays =
    ranges.every((range) => isForOlder(range, move.former, mavenAdmits)) ||
    (ranges.length > 1 && ranges.some((range) => mavenAdmits(range, move.version)));
  if (stays || !last) return text;
  const [whole, left, before, , comma = ',', , after, right] = last;
  const raised = unlessFault(() => raiseRange(asComparators(last), move, mavenAdmits));
  if (raised === undefined) throw cannotKeepForm(text, move.version);
  const interval = left + before + raised.replace(/[<>=]/g, '').replace(',', comma) + after + right;
  // A list of intervals gets another interval for the new version.
  return intervals.length > 1 ? `${text},${interval}` : text.replace(whole, interval);
}

const raise: Raise = (text, move) => {
  if (!/^\d/.test(text)) return raiseIntervals(text, move);
  // A version that was lower even before the bump refers to a published release, so it stays.
  return move.former !== undefined && compareVersions(text, move.former, 'maven') < 0 ? text : move.version;
};

/** A build often uses an earlier release of its own plugin, so such a version is not corrected as out of date. */
const raiseTool: Raise = (text, move) => (move.former === undefined ? text : raise(text, move));

const groupOf = ({ roots }: Manifest): string =>
  textAt(roots, 'project.groupId') ?? textAt(roots, 'project.parent.groupId') ?? '';
const idOf = (pom: Manifest): string => `${groupOf(pom)}:${textAt(pom.roots, 'project.artifactId')}`;

/** A pom and the poms that it inherits from, nearest first. */
type Lineage = Manifest[];

const definedIn = remembering(({ roots }: Manifest) => new Map(propertiesOf(roots).reverse()));

/** Follows a text such as `${a.version}` through properties. `key` and `home` are those of the last of them. */
function resolved(text = '', lineage: Lineage, seen: string[] = []): { text: string; key?: string; home?: Home } {
  const name = PROPERTY.exec(text)?.[1] ?? '';
  const definer = lineage.find((pom) => definedIn(pom).has(name));
  if (!definer || seen.includes(name)) return { text };
  const [{ path }, hit] = [definer, hitOf(definedIn(definer).get(name))];
  return { key: `${path} ${name}`, home: hit && { path, hit }, ...resolved(hit?.value, lineage, [...seen, name]) };
}

function idNamedBy(node: Node, lineage: Lineage): string {
  const { text } = resolved(fieldOf(node, 'groupId'), lineage);
  const group = /^\$\{(project\.(parent\.)?)?groupId\}$/.test(text) ? groupOf(lineage[0]) : text;
  return `${group}:${fieldOf(node, 'artifactId')}`;
}

const inScopes = (roots: Node[], keys: string[]): Node[] =>
  SCOPES.flatMap((scope) => keys.flatMap((key) => selectKey(roots, `${scope}.${key}`)));

/** The elements that name an artifact and its version, each with the way in which that version follows. */
function referencesIn(roots: Node[]): { node: Node; raise: Raise }[] {
  const plugins = inScopes(roots, PLUGINS);
  const tools = [...plugins, ...PLUGIN_INPUTS.flatMap((key) => selectKey(plugins, key))];
  return [
    ...inScopes(roots, DEPENDENCIES).map((node) => ({ node, raise })),
    ...tools.map((node) => ({ node, raise: raiseTool })),
  ];
}

const propertiesOf = (roots: Node[]): [string, Node][] => inScopes(roots, ['properties']).flatMap(entriesOf);

const pomAt = ({ folder }: Manifest, relative: string): string =>
  relative.endsWith('.xml') ? pathFrom(folder, relative) : childOf(pathFrom(folder, relative), 'pom.xml');

const modulesOf = (pom: Manifest): string[] =>
  inScopes(pom.roots, ['modules.module', 'subprojects.subproject']).map((node) => pomAt(pom, hitOf(node)?.value ?? ''));

/**
 * Samples and tests have poms too. A pom is part of the build if it lists modules, is listed, or has its parent here.
 */
async function readBuild(scope: Scope): Promise<Manifest[]> {
  const found = await findManifests(scope, ['pom.xml'], 'xml');
  let added = found.filter(({ path }) => !/(^|\/)(src\/(it|test|main)|target)\//.test(path));
  const poms = new Map<string, Manifest>();
  // A listed module may be in any folder, and its pom may have any name.
  while (added.length) {
    for (const pom of added) poms.set(pom.path, pom);
    const missing = new Set(added.flatMap(modulesOf).filter((path) => !poms.has(path) && !path.startsWith('../')));
    added = await readManifests([...missing], 'xml', scope.files);
  }
  const members = [...poms.values()].flatMap((pom) => {
    const [parent] = selectKey(pom.roots, 'project.parent');
    const above = parent && poms.get(pomAt(pom, fieldOf(parent, 'relativePath') ?? '..'));
    const hasParent = above && above !== pom && idOf(above) === idNamedBy(parent, [pom]);
    const linked = [...modulesOf(pom).flatMap((path) => poms.get(path) ?? []), ...(hasParent ? [above] : [])];
    return linked.length ? [pom, ...linked] : [];
  });
  return [...new Set(members)];
}

/** The artifacts whose version each property gives, by the path of the pom that defines it and its name. */
type PropertyUsers = Map<string, Pick<Requirement, 'id' | 'raise'>[]>;

function propertyUsers(lineages: Lineage[]): PropertyUsers {
  const uses = lineages.flatMap((lineage) => {
    const [{ roots }] = lineage;
    return [...selectKey(roots, 'project').map((node) => ({ node, raise })), ...referencesIn(roots)].flatMap(
      ({ node, raise }) => {
        const { key } = resolved(fieldOf(node, 'version'), lineage);
        return key ? { key, id: idNamedBy(node, lineage), raise } : [];
      },
    );
  });
  return groupBy(uses, ({ key }) => key);
}

/** The artifacts that a pom requires at its own version, or at its parent's. */
function tiesOf(lineage: Lineage, isParent: boolean): Tie[] {
  const [pom, parent = pom] = lineage;
  const managed = lineage.flatMap(({ roots }) => inScopes(roots, [MANAGED]));
  // Maven fills in a managed version in each module that uses it, and there the variable means that module's version.
  const isInherited = (node: Node): boolean =>
    isParent && managed.includes(node) && fieldOf(node, 'scope') !== 'import';
  return referencesIn(pom.roots).flatMap(({ node }) => {
    const id = idNamedBy(node, lineage);
    const stating = fieldOf(node, 'version') ? node : managed.find((entry) => idNamedBy(entry, lineage) === id);
    const variable = stating && OWN_VERSION.exec(resolved(fieldOf(stating, 'version'), lineage).text);
    return variable && !isInherited(node) ? { path: pom.path, id, follows: idOf(variable[1] ? parent : pom) } : [];
  });
}

/** The pom that states a module's version, and the property that gives it, if one does. */
function versionOf(lineage: Lineage): { pom?: Manifest; key?: string; home?: Home } {
  const pom = lineage.find(({ roots }) => hitAt(roots, 'project.version'));
  return { pom, ...resolved(pom && textAt(pom.roots, 'project.version'), lineage) };
}

/** `homeKeys` has the property that gives each module's own version, by the module's id. */
function requirementsOf(
  roots: Node[],
  lineage: Lineage,
  users: PropertyUsers,
  homeKeys: Map<string, unknown>,
): Requirement[] {
  const [pom] = lineage;
  const direct = referencesIn(roots).flatMap(({ node, raise }) =>
    requirement(hitAt([node], 'version'), idNamedBy(node, lineage), raise),
  );
  const inProperties = propertiesOf(roots).flatMap(([name, node]) => {
    const key = `${pom.path} ${name}`;
    return (users.get(key) ?? [])
      .flatMap(({ id, raise }) => requirement(hitOf(node), id, raise))
      .map((one) => ({ ...one, isHome: homeKeys.get(one.id) === key }));
  });
  return [...direct, ...inProperties].filter(({ value }) => /^[[(\d][^$]*$/.test(value));
}

export async function open(scope: Scope): Promise<Workspace> {
  const poms = await readBuild(scope);
  const byId = new Map(poms.map((pom) => [idOf(pom), pom]));
  const parentsOf = (pom: Manifest): Manifest[] =>
    selectKey(pom.roots, 'project.parent').flatMap((parent) => byId.get(idNamedBy(parent, [pom])) ?? []);
  const lineages = poms.map((pom) => [...reachableFrom([pom], parentsOf)]);
  const versions = lineages.map((lineage) => ({ id: idOf(lineage[0]), ...versionOf(lineage) }));
  const homes = versions.flatMap(({ id, pom, home }): Workspace['homes'] =>
    home ? [[id, home]] : homeAt(id, pom, 'project.version'),
  );
  const homeKeys = new Map(versions.map(({ id, key }) => [id, key]));
  const [users, parents] = [propertyUsers(lineages), new Set(poms.flatMap(parentsOf))];
  const holders = lineages.map((lineage) =>
    holder(lineage[0], (roots) => requirementsOf(roots, lineage, users, homeKeys)),
  );
  const ties = lineages.flatMap((lineage) => tiesOf(lineage, parents.has(lineage[0])));
  return { homes, holders: new Map(holders), ties };
}

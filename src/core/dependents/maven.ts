// The modules of a Maven build. A module's id is `groupId:artifactId`.
import { unlessFault } from '../basics/errors.ts';
import { groupBy } from '../basics/remember.ts';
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
import type { Move, Raise, Requirement, Scope, Workspace } from './workspace.ts';

const SCOPES = ['project', 'project.profiles.profile'];
const DEPENDENCIES = ['parent', 'dependencies.dependency', 'dependencyManagement.dependencies.dependency'];
const PLUGINS = [
  'build.plugins.plugin',
  'build.pluginManagement.plugins.plugin',
  'build.extensions.extension',
  'reporting.plugins.plugin',
];
const PLUGIN_INPUTS = ['dependencies.dependency', 'configuration.annotationProcessorPaths.path'];
const INTERVAL = /([[(])(\s*)([^,\s\])]*)(?:(\s*,\s*)([^,\s\])]*))?(\s*)([\])])/g;
const PROPERTY = /^\[?\$\{([^}]+)\}\]?$/;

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

const groupOf = ({ roots }: Manifest): string | undefined =>
  textAt(roots, 'project.groupId') ?? textAt(roots, 'project.parent.groupId');
const idOf = (pom: Manifest): string => `${groupOf(pom)}:${textAt(pom.roots, 'project.artifactId')}`;

function idNamedBy(node: Node, pom: Manifest): string {
  const group = fieldOf(node, 'groupId')?.replace(/^\$\{(project\.(parent\.)?)?groupId\}$/, () => groupOf(pom) ?? '');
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

/** Samples and tests have poms too. A pom is part of the build if it lists modules, is listed, or has its parent here. */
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
    const hasParent = above && above !== pom && idOf(above) === idNamedBy(parent, pom);
    const linked = [...modulesOf(pom).flatMap((path) => poms.get(path) ?? []), ...(hasParent ? [above] : [])];
    return linked.length ? [pom, ...linked] : [];
  });
  return [...new Set(members)];
}

/** The artifacts whose version each property gives, by the path of the pom that defines it and its name. */
type PropertyUsers = Map<string, Pick<Requirement, 'id' | 'raise'>[]>;

function propertyUsers(poms: Manifest[], ancestryOf: (pom: Manifest) => Manifest[]): PropertyUsers {
  const defined = new Map(poms.map((pom) => [pom, new Set(propertiesOf(pom.roots).map(([name]) => name))]));
  const uses = poms.flatMap((pom) =>
    [...selectKey(pom.roots, 'project').map((node) => ({ node, raise })), ...referencesIn(pom.roots)].flatMap(
      ({ node, raise }) => {
        const name = PROPERTY.exec(fieldOf(node, 'version') ?? '')?.[1];
        const definer = name && ancestryOf(pom).find((above) => defined.get(above)?.has(name));
        return definer ? { key: `${definer.path} ${name}`, id: idNamedBy(node, pom), raise } : [];
      },
    ),
  );
  return groupBy(uses, ({ key }) => key);
}

function requirementsOf(roots: Node[], pom: Manifest, users: PropertyUsers): Requirement[] {
  const direct = referencesIn(roots).flatMap(({ node, raise }) =>
    requirement(hitAt([node], 'version'), idNamedBy(node, pom), raise),
  );
  const inProperties = propertiesOf(roots).flatMap(([name, node]) =>
    (users.get(`${pom.path} ${name}`) ?? []).flatMap(({ id, raise }) => requirement(hitOf(node), id, raise)),
  );
  return [...direct, ...inProperties].filter(({ value }) => /^[[(\d][^$]*$/.test(value));
}

export async function open(scope: Scope): Promise<Workspace> {
  const poms = await readBuild(scope);
  const byId = new Map(poms.map((pom) => [idOf(pom), pom]));
  const parentsOf = (pom: Manifest): Manifest[] =>
    selectKey(pom.roots, 'project.parent').flatMap((parent) => byId.get(idNamedBy(parent, pom)) ?? []);
  /** A pom and the poms that it inherits from, nearest first. */
  const ancestryOf = (pom: Manifest): Manifest[] => [...reachableFrom([pom], parentsOf)];
  const homes = poms.flatMap((pom) => {
    const versioned = ancestryOf(pom).find(({ roots }) => hitAt(roots, 'project.version'));
    return homeAt(idOf(pom), versioned, 'project.version');
  });
  const users = propertyUsers(poms, ancestryOf);
  return { homes, holders: new Map(poms.map((pom) => holder(pom, (roots) => requirementsOf(roots, pom, users)))) };
}

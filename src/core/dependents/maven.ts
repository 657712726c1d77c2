// The modules of a Maven build. A module's id is `groupId:artifactId`.
import { unlessFault } from '../errors.ts';
import type { Node } from '../formats/tree.ts';
import { childOf } from '../glob.ts';
import { selectKey, textAt } from '../locators/key.ts';
import { fieldOf } from '../locators/key-path.ts';
import { groupBy } from '../remember.ts';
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
  textsAt,
} from './manifests.ts';
import { mavenAdmits } from './range-rules.ts';
import { cannotKeepForm, isForOlder, raiseRange } from './ranges.ts';
import type { Move, Raise, Requirement, Scope, Workspace } from './workspace.ts';

const SCOPES = ['project', 'project.profiles.profile'];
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
  // A list of intervals gets one more.
  return intervals.length > 1 ? `${text},${interval}` : text.replace(whole, interval);
}

const raise: Raise = (text, move) => {
  if (!/^\d/.test(text)) return raiseIntervals(text, move);
  // A version that was behind even before the move stands for a published one.
  return move.former !== undefined && compareVersions(text, move.former, 'maven') < 0 ? text : move.version;
};

const groupOf = ({ roots }: Manifest): string | undefined =>
  textAt(roots, 'project.groupId') ?? textAt(roots, 'project.parent.groupId');
const idOf = (pom: Manifest): string => `${groupOf(pom)}:${textAt(pom.roots, 'project.artifactId')}`;

function idNamedBy(node: Node, pom: Manifest): string {
  const group = fieldOf(node, 'groupId')?.replace(/^\$\{(project\.(parent\.)?)?groupId\}$/, () => groupOf(pom) ?? '');
  return `${group}:${fieldOf(node, 'artifactId')}`;
}

/** The elements that name an artifact and its version: the parent, dependencies, plugins, extensions and so on. */
function referencesIn(roots: Node[]): Node[] {
  const children = (node: Node): Node[] => entriesOf(node).map(([, child]) => child);
  const elements = reachableFrom(selectKey(roots, 'project').flatMap(children), children);
  return [...elements].filter((node) => fieldOf(node, 'artifactId') && fieldOf(node, 'version'));
}

const propertiesOf = (roots: Node[]): [string, Node][] =>
  SCOPES.flatMap((scope) => selectKey(roots, `${scope}.properties`)).flatMap(entriesOf);

const pomAt = ({ folder }: Manifest, relative: string): string =>
  relative.endsWith('.xml') ? pathFrom(folder, relative) : childOf(pathFrom(folder, relative), 'pom.xml');

const modulesOf = (pom: Manifest): string[] =>
  SCOPES.flatMap((scope) => [`${scope}.modules.module`, `${scope}.subprojects.subproject`])
    .flatMap((key) => textsAt(pom.roots, key))
    .map((module) => pomAt(pom, module));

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
function propertyUsers(poms: Manifest[], lineOf: (pom: Manifest) => Manifest[]): Map<string, { id: string }[]> {
  const defined = new Map(poms.map((pom) => [pom, new Set(propertiesOf(pom.roots).map(([name]) => name))]));
  const uses = poms.flatMap((pom) =>
    [...selectKey(pom.roots, 'project'), ...referencesIn(pom.roots)].flatMap((node) => {
      const name = PROPERTY.exec(fieldOf(node, 'version') ?? '')?.[1];
      const definer = name && lineOf(pom).find((above) => defined.get(above)?.has(name));
      return definer ? { key: `${definer.path} ${name}`, id: idNamedBy(node, pom) } : [];
    }),
  );
  return groupBy(uses, ({ key }) => key);
}

function requirementsOf(roots: Node[], pom: Manifest, users: Map<string, { id: string }[]>): Requirement[] {
  const direct = referencesIn(roots).flatMap((node) =>
    requirement(hitAt([node], 'version'), idNamedBy(node, pom), raise),
  );
  const inProperties = propertiesOf(roots).flatMap(([name, node]) =>
    (users.get(`${pom.path} ${name}`) ?? []).flatMap(({ id }) => requirement(hitOf(node), id, raise)),
  );
  return [...direct, ...inProperties].filter(({ value }) => /^[[(\d][^$]*$/.test(value));
}

export async function open(scope: Scope): Promise<Workspace> {
  const poms = await readBuild(scope);
  const byId = new Map(poms.map((pom) => [idOf(pom), pom]));
  const parentsOf = (pom: Manifest): Manifest[] =>
    selectKey(pom.roots, 'project.parent').flatMap((parent) => byId.get(idNamedBy(parent, pom)) ?? []);
  /** A pom and the poms that it inherits from, nearest first. */
  const lineOf = (pom: Manifest): Manifest[] => [...reachableFrom([pom], parentsOf)];
  const homes = poms.flatMap((pom) => {
    const versioned = lineOf(pom).find(({ roots }) => hitAt(roots, 'project.version'));
    return homeAt(idOf(pom), versioned, 'project.version');
  });
  const users = propertyUsers(poms, lineOf);
  return { homes, holders: new Map(poms.map((pom) => holder(pom, (roots) => requirementsOf(roots, pom, users)))) };
}

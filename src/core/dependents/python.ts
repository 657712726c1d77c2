// Python projects that require one another in a uv workspace, or by path. A project's id is its folder.
import { unlessFault } from '../basics/errors.ts';
import { groupBy, remembering } from '../basics/remember.ts';
import type { Node } from '../formats/tree.ts';
import { selectKey, textAt } from '../locators/key.ts';
import { fieldOf } from '../locators/key-path.ts';
import { ancestorsOf, childOf } from '../paths/glob.ts';
import { PathSet } from '../paths/path-set.ts';
import { normalisePep440 } from '../schemes/version.ts';
import {
  entriesOf,
  findManifests,
  hitOf,
  holder,
  homeAt,
  homesInCode,
  type Manifest,
  pathFrom,
  readManifests,
  requirement,
  textsAt,
  valuesIn,
} from './manifests.ts';
import { pythonAdmits } from './range-rules.ts';
import { inSpelling, raiseLocked, raiseRange, refusingChange } from './ranges.ts';
import type { Raise, Requirement, Scope, Workspace } from './workspace.ts';

const LISTS = [
  'project.dependencies',
  'build-system.requires',
  ...['dev', 'constraint', 'override'].map((kind) => `tool.uv.${kind}-dependencies`),
];
const SOURCE_TABLES = ['tool.uv.sources', 'tool.poetry.dependencies', 'tool.poetry.dev-dependencies'];
const TABLES_OF_LISTS = ['project.optional-dependencies', 'dependency-groups'];
/** A name, its extras, and then the range, up to a marker. */
const DEPENDENCY = /^([\w.-]+)\s*(?:\[[^\]]*\])?[\s(]*([<>=~!][^;)]*[^\s;)])/d;
const LOCAL_SOURCE = '(?:editable|virtual|directory) = "(?<folder>[^"]*)"';
const LOCKED_VERSION = new RegExp(String.raw`\bversion = "(?<value>[^"]+)",?\s+source = \{ ${LOCAL_SOURCE}`, 'dg');
const LOCKED_RANGE = /\{ name = "(?<name>[^"]+)",[^{}\n]* specifier = "(?<value>[^"]+)"/dg;

const raise = inSpelling(normalisePep440, (range, move) => raiseRange(range, move, pythonAdmits));
const normalName = (name = ''): string => name.toLowerCase().replace(/[-_.]+/g, '-');
const itemsOf = (node: Node): Node[] => (node.kind === 'list' ? node.items : [node]);

/** Gives the folder of the project that a name stands for, if that is a local one. */
type Links = (name: string) => string | undefined;

/** Where uv or Poetry is told to take each dependency from. uv allows several sources, each for its own platform. */
const sourcesOf = remembering(({ roots }: Manifest) => {
  const tables = [
    ...SOURCE_TABLES.flatMap((key) => selectKey(roots, key)),
    ...selectKey(valuesIn(roots, 'tool.poetry.group'), 'dependencies'),
  ];
  const byName = groupBy(tables.flatMap(entriesOf), ([name]) => normalName(name));
  return new Map([...byName].map(([name, entries]) => [name, entries.flatMap(([, node]) => itemsOf(node))]));
});

const membersOf = remembering(({ roots, path }: Manifest) => {
  const [members, excluded] = ['members', 'exclude'].map((key) => textsAt(roots, `tool.uv.workspace.${key}[*]`));
  const globs = [...members, ...excluded.map((glob) => `!${glob}`)];
  return members.length ? unlessFault(() => new PathSet(globs, ancestorsOf(path).length - 1)) : undefined;
});

function linksIn(projects: Manifest[]): (project: Manifest) => Links {
  const byFolder = new Map(projects.map((project) => [project.folder, project]));
  const rootOf = (project: Manifest): Manifest =>
    ancestorsOf(project.folder)
      .flatMap((folder) => byFolder.get(folder) ?? [])
      .find((root) => membersOf(root)?.has(root.folder, project.folder)) ?? project;
  const memberKey = (project: Manifest, name?: string): string => `${rootOf(project).folder} ${normalName(name)}`;
  const members = groupBy(projects, (project) => memberKey(project, textAt(project.roots, 'project.name')));
  return (project) => (name) => {
    // A member's own sources come before those of its workspace's root.
    const owner = [project, rootOf(project)].find((one) => sourcesOf(one).has(normalName(name))) ?? project;
    const path = (sourcesOf(owner).get(normalName(name)) ?? []).flatMap((source) => fieldOf(source, 'path') ?? [])[0];
    return path === undefined ? members.get(memberKey(project, name))?.[0].folder : pathFrom(owner.folder, path);
  };
}

function requirementsOf(roots: Node[], links: Links, follow: Raise): Requirement[] {
  const lists = [
    ...LISTS.flatMap((key) => selectKey(roots, key)),
    ...TABLES_OF_LISTS.flatMap((key) => valuesIn(roots, key)),
  ];
  return lists.flatMap(itemsOf).flatMap((node) => {
    const { start = 0, value = '' } = hitOf(node) ?? {};
    const match = DEPENDENCY.exec(value);
    return match
      ? requirement({ start: start + (match.indices?.[2]?.[0] ?? 0), value: match[2] }, links(match[1]), follow)
      : [];
  });
}

/** uv writes its lock file in one regular form, which patterns read far quicker than a parser would. */
function lockedIn(text: string, lock: Manifest): Requirement[] {
  const hitIn = ({ groups, indices }: RegExpExecArray) => ({
    start: indices?.groups?.value?.[0] ?? 0,
    value: groups?.value ?? '',
  });
  const versions = [...text.matchAll(LOCKED_VERSION)].flatMap((match) =>
    requirement(
      hitIn(match),
      pathFrom(lock.folder, match.groups?.folder ?? ''),
      inSpelling(normalisePep440, raiseLocked),
    ),
  );
  const local = text.matchAll(
    new RegExp(String.raw`^name = "(.+)"\s+(?:version = .+\s+)?source = \{ ${LOCAL_SOURCE}`, 'gm'),
  );
  const folders = new Map<unknown, string>([...local].map(([, name, folder]) => [name, pathFrom(lock.folder, folder)]));
  const ranges = [...text.matchAll(LOCKED_RANGE)].flatMap((match) =>
    requirement(hitIn(match), folders.get(match.groups?.name), raise),
  );
  return [...versions, ...ranges];
}

export async function open(scope: Scope): Promise<Workspace> {
  const projects = await findManifests(scope, ['pyproject.toml'], 'toml');
  const linksOf = linksIn(projects);
  const homes = projects.map((project) => {
    const [stated] = ['project.version', 'tool.poetry.version'].flatMap((key) => homeAt(project.folder, project, key));
    return stated ? [stated] : homesInCode(project.folder, project, scope);
  });
  const holders = projects.map((project) => {
    // These tools hash the project's requirements into their lock files.
    const tool = ['poetry', 'pdm'].find((name) => scope.files.exists(childOf(project.folder, `${name}.lock`)));
    const follow = tool ? refusingChange(childOf(project.folder, `${tool}.lock`), `${tool} lock`, raise) : raise;
    return holder(project, (roots) => requirementsOf(roots, linksOf(project), follow));
  });
  // Only the lock file of a project with sources or members can have another local project in it.
  const linking = projects.filter((project) => sourcesOf(project).size || membersOf(project));
  const locks = await readManifests(
    linking.map(({ folder }) => childOf(folder, 'uv.lock')),
    undefined,
    scope.files,
  );
  return {
    homes: (await Promise.all(homes)).flat(),
    holders: new Map([...holders, ...locks.map((lock) => holder(lock, (_, text) => lockedIn(text, lock)))]),
  };
}

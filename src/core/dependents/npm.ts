// The workspaces of npm, pnpm, Yarn and bun. A package's id is its name.
import { unlessFault } from '../basics/errors.ts';
import type { NamedText } from '../basics/position.ts';
import { groupBy, remembering } from '../basics/remember.ts';
import { loadReader, textAt } from '../locators/key.ts';
import { ancestorsOf, childOf, isWithin, nameOf, parentOf } from '../paths/glob.ts';
import { holder, homeAt, type Manifest, pathsNamed, readManifests, requirement } from './manifests.ts';
import { dependenciesOf, type Edge, parseSpec, raiseSpec, settingsOf } from './npm-edges.ts';
import { bunLock, type LockContext, type LockView, npmLock } from './npm-locks.ts';
import { memberList, rootOf } from './npm-root.ts';
import { pnpmLock, yarnLock } from './npm-yaml-locks.ts';
import { raiseLocked, refusingChange } from './ranges.ts';
import type { Files, Requirement, RequiringFile, Scope, Workspace } from './workspace.ts';

const LOCKS: Record<string, (file: NamedText, context: LockContext) => LockView> = {
  'package-lock.json': npmLock,
  'npm-shrinkwrap.json': npmLock,
  'bun.lock': bunLock,
  'pnpm-lock.yaml': pnpmLock,
  'yarn.lock': yarnLock,
};
const SETTINGS_FILES = ['pnpm-workspace.yaml', '.yarnrc.yml'];
const FEW_MOVERS = 20;

/** The manifests that name one of a few packages. Most commits move one package, of perhaps hundreds. */
async function mentioning(movers: string[], files: Files): Promise<string[] | undefined> {
  if (!files.grep || movers.length > FEW_MOVERS) return undefined;
  const manifests = await readManifests(pathsNamed(['package.json'], movers), 'json', files);
  const names = manifests.map(({ roots }) => textAt(roots, 'name') ?? 'version');
  const words = names.flatMap((name) => [`"${name}"`, `:${name}@`]);
  const paths = names.length ? await files.grep(words, 'package.json') : [];
  // If the search misses the packages themselves, a git filter or an encoding hides their text from it.
  return manifests.every(({ path }) => paths.includes(path)) ? paths : undefined;
}

/** Reads the package.json of the root, and then those of the members. */
async function readMembers({ root, files, movers }: Scope): Promise<Manifest[]> {
  const list = await memberList(root, files);
  const places = list ? [...list.named(root), ...list.globRoots(root)] : [];
  const listed =
    (movers && (await mentioning(movers, files))) ??
    (await Promise.all(places.map((place) => files.list(place)))).flat();
  const members = pathsNamed(['package.json'], listed).map(async (path) =>
    list?.has(root, parentOf(path)) || (isWithin(root, path) && (await rootOf(path, files)) === root) ? path : [],
  );
  const paths = new Set([childOf(root, 'package.json'), ...(await Promise.all(members)).flat()]);
  return readManifests([...paths], 'json', files);
}

/** A workspace has its lock file at its root, and so may one nested in it. pnpm can also keep one in each package. */
async function findLocks({ root, files }: Scope, members: Manifest[]): Promise<string[]> {
  const inside = members.flatMap(({ path }) => ancestorsOf(path)).filter((folder) => isWithin(root, folder));
  const paths = [...new Set([root, ...inside])].map(async (folder) => {
    const names = (await memberList(folder, files)) ? Object.keys(LOCKS) : ['pnpm-lock.yaml'];
    return names.map((name) => childOf(folder, name)).filter(files.exists);
  });
  return (await Promise.all(paths)).flat();
}

/** Returns a test for whether an edge leads to a member, and not to a registry. `locks` are grouped by folder. */
function linkTest(
  root: string,
  rootName: string | undefined,
  locks: Map<string, { view: LockView }[]>,
  edges: Edge[],
): (edge: Edge) => boolean {
  const users = groupBy(edges, ({ name }) => name);
  const foldersUsing = (edge: Edge): string[] => {
    if (!edge.catalog && !edge.isOverride) return [edge.folder];
    const usesIt = ({ value }: Edge): boolean =>
      !edge.catalog || value.replace(/^catalog:$/, '$&default') === `catalog:${edge.catalog}`;
    const folders = (users.get(edge.name) ?? []).filter(usesIt).map(({ folder }) => folder);
    return folders.length ? folders : [edge.folder];
  };
  // The outermost lock file that knows the edge decides.
  const sourcesOf = (edge: Edge) =>
    [edge.folder, ...ancestorsOf(edge.folder), root]
      .map((folder) => (locks.get(folder) ?? []).flatMap(({ view }) => view.sourceOf(edge) ?? []))
      .findLast((sources) => sources.length) ?? [];
  return (edge) => {
    const { protocol, target } = parseSpec(edge.value);
    if (protocol === 'workspace') return true;
    const sources = foldersUsing(edge).flatMap((folder) => sourcesOf({ ...edge, folder }));
    if (sources.length) return !sources.includes('registry');
    // Only some package managers link an alias or the root, and an override may concern installed packages alone.
    return !target && edge.id !== rootName && !(edge.isOverride && locks.size);
  };
}

export async function open(scope: Scope): Promise<Workspace> {
  const { root, files } = scope;
  const existing = (names: string[]): string[] => names.map((name) => childOf(root, name)).filter(files.exists);
  const [members, json, settingsFiles] = await Promise.all([
    readMembers(scope),
    loadReader('json'),
    existing(SETTINGS_FILES).length ? readManifests(existing(SETTINGS_FILES), 'yaml', files) : [],
  ]);
  const nameIn = ({ roots }: Manifest): string => textAt(roots, 'name') ?? '';
  // A member with the name of the root takes its place.
  const homes = new Map(members.filter(nameIn).flatMap((member) => homeAt(nameIn(member), member, 'version')));
  const edgesIn = (roots: Manifest['roots'], { folder }: Manifest): Edge[] => [
    ...roots.flatMap((top) => dependenciesOf(top, folder)),
    ...(folder === root ? settingsOf(roots, root) : []),
  ];
  const manifests = [...members, ...settingsFiles];
  const edges = manifests.flatMap((manifest) => edgesIn(manifest.roots, manifest)).filter(({ id }) => homes.has(id));
  const lockPaths = await findLocks(scope, members);

  // `*` admits a prerelease for every package manager but Yarn.
  const rangePattern = existing(['yarn.lock']).length ? /^[\s^~<>=v]*[\d*]/ : /^[\s^~<>=v]*\d/;
  const isRange = ({ id, value }: Edge): boolean => homes.has(id) && rangePattern.test(parseSpec(value).range);
  // pnpm never links an installed package to a member. So if all ranges are `workspace:*`, its locks are skipped.
  const needed = lockPaths.filter((path) => nameOf(path) !== 'pnpm-lock.yaml' || edges.some(isRange));
  const context = {
    json,
    members: new Map(members.map((member) => [member.folder, nameIn(member)])),
    names: new Set(homes.keys()),
    settings: edges.filter(({ catalog, isOverride }) => catalog || isOverride),
  };
  const locks = (await readManifests(needed, undefined, files)).flatMap(({ path, folder, file }) => {
    const viewOf = remembering((revision: NamedText) => LOCKS[nameOf(path)](revision, { ...context, folder }));
    const view = unlessFault(() => viewOf(file));
    return view ? { path, folder, viewOf, view } : [];
  });

  const rootName = [...homes].find(([, { path }]) => path === childOf(root, 'package.json'))?.[0];
  const isLinked = linkTest(
    root,
    rootName,
    groupBy(locks, ({ folder }) => folder),
    edges,
  );
  const [binaryLock] = existing(['bun.lock']).length ? [] : existing(['bun.lockb']);
  const raise = binaryLock ? refusingChange(binaryLock, 'bun install', raiseSpec) : raiseSpec;
  const requirementsAmong = (found: Edge[]): Requirement[] =>
    found
      .filter((edge) => isRange(edge) && isLinked(edge))
      .flatMap((edge) => requirement(edge, edge.id, edge.isLockedVersion ? raiseLocked : raise));
  const lockHolders = locks.map(({ path, viewOf }): [string, RequiringFile] => [
    path,
    { requirements: (file) => [...requirementsAmong(viewOf(file).edges), ...viewOf(file).others] },
  ]);
  const holders = manifests.map((manifest) => holder(manifest, (roots) => requirementsAmong(edgesIn(roots, manifest))));
  return { homes: [...homes], holders: new Map([...holders, ...lockHolders]) };
}

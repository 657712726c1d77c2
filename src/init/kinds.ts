// Numbers of one kind in several files or folders. One rule serves them all, and also those that are still to come.

import { groupBy } from '../core/basics/remember.ts';
import { ancestorsOf, childOf, isWithin, nameOf } from '../core/paths/glob.ts';
import { namesCache } from './everyday/numbers.ts';
import type { ProjectFiles } from './files.ts';
import { ecosystemOf, isBumpedOnEveryChange, isManifestName, type Manifest, type Workspace } from './manifests.ts';
import { asGlob, depthOf, extensionOf, isNotShipped, isVendored, matcher } from './paths.ts';
import { type FoundPlace, isAmong, placesIn } from './places/place.ts';
import type { ChosenPlace, Proposal } from './proposal.ts';

/**
 * A set of like places that each have their own number, such as the packages of a workspace or a folder of DNS zones.
 */
export interface Kind {
  name: string;
  why: string;
  members: FoundPlace[];
  /** The globs of its files, relative to the config or to each of its folders. */
  files: string[];
  /** The globs of its folders. Undefined where each file triggers itself. */
  folders?: string[];
  /** A manifest lists these folders as its workspace. */
  isDeclared?: boolean;
}

const MAX_FILES_READ = 3000;
/** This many files of one type are enough to find their glob. */
const SAMPLE_SIZE = 200;
const MAX_FILES_LISTED = 6;

const unique = <T>(items: T[]): T[] => [...new Set(items)];
const sameOrAny = (names: string[]): string => (unique(names).length > 1 ? '*' : asGlob(names[0]));
const byDepth = (places: FoundPlace[]): FoundPlace[][] => [...groupBy(places, ({ path }) => depthOf(path)).values()];

/** A glob for each folder name along some paths of one depth. */
function folderGlobs(places: FoundPlace[]): string[] {
  const parts = places.map(({ path }) => path.split('/'));
  return parts[0].slice(0, -1).map((_, at) => sameOrAny(parts.map((names) => names[at])));
}

function nameGlob(places: FoundPlace[]): string {
  const names = places.map(({ path }) => nameOf(path));
  const extension = sameOrAny(names.map(extensionOf));
  if (places[0].search.kind !== 'zone') return extension === '*' || !extension ? '*' : `*${extension}`;
  // A zone is often named after its domain, and `.com` is no type of file.
  if (names.every((name) => name.startsWith('db.'))) return 'db.*';
  return /^\.(zone|db|hosts|txt)$/.test(extension) ? `*${extension}` : '*';
}

const fileGlob = (places: FoundPlace[]): string =>
  unique(places.map(({ path }) => nameOf(path))).length > 1 ? nameGlob(places) : asGlob(nameOf(places[0].path));

/** The folder of a package, from the path of its file and the glob that names that file inside it. */
const folderOf = (path: string, [glob]: string[]): string =>
  path
    .split('/')
    .slice(0, -depthOf(glob) - 1)
    .join('/');

/** Files that each trigger themselves, as zones and userscripts do. */
function kindOfFiles(members: FoundPlace[], name: string): Kind {
  const files = byDepth(members).map((level) => [...folderGlobs(level), nameGlob(level)].join('/'));
  return { name, members, files, why: 'each of these files has a number of its own' };
}

/** A package's folder is the last one in which its paths differ. The rest of the path is the same in all. */
function kindsOfFolders(members: FoundPlace[], name: string): Kind[] {
  const levels = byDepth(members.filter(({ path }) => depthOf(path) > 0)).map((level) => {
    const globs = folderGlobs(level);
    if (!globs.includes('*') && globs.length > 1) globs[globs.length - 1] = '*';
    const end = globs.lastIndexOf('*') + 1 || globs.length;
    const file = [...globs.slice(end), fileGlob(members)].join('/');
    return { level, file, folder: globs.slice(0, end).join('/') };
  });
  return [...groupBy(levels, ({ file }) => file)].map(([file, alike]) => ({
    name,
    members: alike.flatMap(({ level }) => level),
    files: [file],
    folders: alike.map(({ folder }) => folder),
    why: 'each of these folders has a number of its own',
  }));
}

/** The kinds that the presets know: a workspace's packages, all charts, all zones. */
export function kindsByPresets(manifests: Manifest[], workspaces: Workspace[]): Kind[] {
  const declared = workspaces.map(({ path, folders, members }): Kind => {
    const why = `every package of the workspace in ${path} has a version of its own`;
    return { name: 'packages', why, members, files: [nameOf(members[0].path)], folders, isDeclared: true };
  });
  const inWorkspace = new Set(declared.flatMap(({ members }) => members));
  const others = manifests.filter((one) => !inWorkspace.has(one) && !one.namedBy && !one.isGuess);
  const sorts = groupBy(others, ({ search, locating }) =>
    JSON.stringify([search.kind, search.preset?.files, locating]),
  );
  const found = [...sorts.values()].flatMap((members): Kind[] => {
    const { name = 'version', watches } = ecosystemOf(members[0]) ?? {};
    const watched = watches?.('package');
    if (watches && watched === undefined) return [kindOfFiles(members, name)];
    // The counters of an app's targets all follow the whole project.
    return watched === '' ? [] : kindsOfFolders(members, name);
  });
  return [...declared, ...found.filter(({ members }) => members.length > 1 || isBumpedOnEveryChange(members[0]))];
}

/**
 * The kinds that a place may be of: the files of its name, and those of its type, in which its locator finds a number.
 */
export async function kindsLike(place: FoundPlace, files: ProjectFiles): Promise<Kind[]> {
  const [{ path: own, locating }, { kind }] = [place, place.search];
  const candidates = files.paths.filter(
    (path) =>
      depthOf(path) === depthOf(own) &&
      extensionOf(path) === extensionOf(own) &&
      (!isNotShipped(path) || (isNotShipped(own) && !isVendored(path))),
  );
  const sameNamed = candidates.filter((path) => nameOf(path) === nameOf(own));
  const alikeIn = async (paths: string[]): Promise<FoundPlace[]> =>
    (await placesIn(paths.slice(0, MAX_FILES_READ), locating, files)).filter(({ search }) => search.kind === kind);
  const named = await alikeIn(sameNamed);
  if (named.length > 1) return kindsOfFolders(named, 'packages');
  const stride = Math.ceil(candidates.length / SAMPLE_SIZE);
  const typed = await alikeIn(candidates.filter((path, at) => path === own || at % stride === 0));
  if (typed.length < 2) return [];
  const hasOwnFolders = unique(typed.map(({ path }) => path.replace(/[^/]*$/, ''))).length === typed.length;
  if (hasOwnFolders) return kindsOfFolders(typed, 'packages');
  return namesCache(place, files) ? [] : [kindOfFiles(typed, 'files')];
}

/**
 * The rule for some members of a kind. It leaves out the others, and examples and the like that its globs would match.
 */
export function ruleForKind(kind: Kind, files: ProjectFiles, chosen: FoundPlace[] = kind.members): Proposal {
  const { name, why, folders } = kind;
  const [wanted, members] = [chosen, kind.members].map((places) => new Set(places.map(({ path }) => path)));
  const isOwnFile = matcher(folders ? [childOf('**', kind.files[0])] : kind.files);
  const others = files.paths.filter((path) => !wanted.has(path) && isOwnFile(path));
  if (!folders) {
    const manifests = chosen[0].locating.preset
      ? []
      : others.filter(isManifestName).filter(() => kind.files.includes('*'));
    const globs = [...kind.files, ...manifests.map((path) => `!${asGlob(path)}`)];
    return { name, why, homes: chosen.map((place) => ({ ...place, globs })), copies: [] };
  }
  const wantedFolders = [...wanted].map((path) => folderOf(path, kind.files));
  const used = folders.filter((glob) => glob.startsWith('!') || wantedFolders.some(matcher([glob])));
  const isReached = matcher(used);
  const outside = others
    .filter((path) => folderOf(path, kind.files) && isReached(folderOf(path, kind.files)))
    .flatMap((path) => {
      if (members.has(path)) return folderOf(path, kind.files);
      const around = ancestorsOf(path).findLast((folder) => isNotShipped(`${folder}/`));
      return around && !wantedFolders.some((folder) => isWithin(around, `${folder}/`)) ? around : [];
    });
  const each = [...used, ...unique(outside).map((folder) => `!${asGlob(folder)}`)];
  return { name, why, each, watches: '', homes: chosen.map((place) => ({ ...place, globs: kind.files })), copies: [] };
}

export function isOfKind(place: FoundPlace, { members, files, folders }: Kind): boolean {
  const isFoundAlike = JSON.stringify(place.locating) === JSON.stringify(members[0].locating);
  return isAmong(members, place) || (!folders && isFoundAlike && matcher(files)(place.path));
}

/** Whether a path is in a folder that the `each` of one of these rules covers. */
export const isInPackage = (path: string, rules: Proposal[]): boolean =>
  rules.some(({ each, homes }) => each && homes.some((home) => isWithin(folderOf(home.path, home.globs ?? []), path)));

/** Replaces a long list of copies that share a locator with globs, if those match no other number. */
export async function withCopyGlobs(proposal: Proposal, files: ProjectFiles): Promise<Proposal> {
  const groups = groupBy(proposal.copies, ({ place, to }) => JSON.stringify([place.locating, to, place.search.kind]));
  const copies: ChosenPlace[] = [];
  for (const alike of groups.values()) {
    const places = alike.map(({ place }) => place);
    const globs = alike.length > MAX_FILES_LISTED && !places[0].globs && (await globsForOnly(places, files));
    copies.push(
      ...(globs ? alike.map((copy) => ({ ...copy, why: alike[0].why, place: { ...copy.place, globs } })) : alike),
    );
  }
  return { ...proposal, copies };
}

async function globsForOnly(places: FoundPlace[], files: ProjectFiles): Promise<string[] | undefined> {
  const globs = byDepth(places).map((level) => [...folderGlobs(level), fileGlob(level)].join('/'));
  const own = new Set(places.map(({ path }) => path));
  const others = files.paths.filter(matcher(globs)).filter((path) => !own.has(path));
  if (others.length > MAX_FILES_READ) return undefined;
  const found = await placesIn(others, places[0].locating, files);
  const shortened = [...globs, ...found.map(({ path }) => `!${asGlob(path)}`)];
  // With no locator, a glob would match any file that contains the version.
  const isSafe =
    Object.keys(places[0].locating).length > 0 ||
    !others.length ||
    (fileGlob(places) === nameOf(places[0].path) && places[0].search.preset !== undefined);
  return isSafe && shortened.length * 2 <= places.length ? shortened : undefined;
}

// What the presets find: the project's manifests, its workspaces, and signs that the version comes from tags.
import { posix } from 'node:path';
import { ignoreFault, unlessFault } from '../core/basics/errors.ts';
import type { Ecosystem } from '../core/ecosystems/ecosystem.ts';
import { ECOSYSTEMS, presetByFileName, presetsByFileName } from '../core/ecosystems/index.ts';
import { formatOf } from '../core/formats/index.ts';
import { loadReader, selectKey } from '../core/locators/key.ts';
import { scalarOf } from '../core/locators/key-path.ts';
import { ancestorsOf, childOf, nameOf, parentOf } from '../core/paths/glob.ts';
import { PathSet } from '../core/paths/path-set.ts';
import type { TextFile } from '../core/text/encoding.ts';
import type { ProjectFiles } from './files.ts';
import { depthOf, isNotShipped } from './paths.ts';
import { type FoundPlace, isAmong, presetPlaces } from './places/place.ts';

export interface Manifest extends FoundPlace {
  /** The manifest that says that the version is here. */
  namedBy?: string;
  /** Found in a source file that nothing points to, so it may be another program's version, or a protocol's. */
  isGuess: boolean;
}

export interface Workspace {
  /** The file that declares it. */
  path: string;
  folders: string[];
  members: Manifest[];
}

const VERSION_FILE = /^(VERSION|version\.txt|VERSION\.txt|\.version|BUILD|BUILD_NUMBER)$/;
const MAX_GUESSES = 300;

export const isPlaceholder = ({ value }: { value: string }): boolean => /^v?0\.0\.0(?![.\d]*[1-9])/.test(value);

export const ecosystemOf = ({ search }: FoundPlace): Ecosystem | undefined =>
  ECOSYSTEMS.find(({ name }) => name === search.kind.replace(/-(version|counter)$/, ''));

/** Whether a preset's number has to go up with every change, since users would not get the change otherwise. */
export const isBumpedOnEveryChange = ({ search }: FoundPlace): boolean =>
  ['zone', 'userscript', 'helm', 'pkgbuild', 'rpm', 'openwrt', 'cache-buster'].includes(search.kind);

/** A file whose name alone makes it a project's manifest, whether or not it holds a version. */
export const isManifestName = (path: string): boolean =>
  VERSION_FILE.test(path) || presetsByFileName(path).some(({ isBroad }) => !isBroad);

const isLikely = (path: string): boolean => presetsByFileName(path).some(({ likely }) => likely?.test(path));

async function placesIn(file: TextFile | undefined): Promise<FoundPlace[]> {
  if (!file) return [];
  return (await presetPlaces(file)).filter((place) => ecosystemOf(place)?.recognises?.(file.text) !== false);
}

async function followLeads(file: TextFile, files: ProjectFiles): Promise<Manifest[]> {
  const leads = await (async () => presetByFileName(file.path)?.leadsTo?.(file))().catch(ignoreFault);
  for (const lead of leads ?? []) {
    const places = await placesIn(files.read(posix.join(parentOf(file.path), lead)));
    if (places.length) return places.map((place) => ({ ...place, namedBy: file.path, isGuess: false }));
  }
  return [];
}

/** The zones and package recipes that are known by their content, and not by their names. */
async function findByContent(paths: string[], files: ProjectFiles): Promise<Manifest[]> {
  const sample = new Map(files.likeliest().map((file) => [file.path, file]));
  const texts = paths.flatMap(
    (path) => (/(^|\/)Makefile$|\.spec$/.test(path) ? files.read(path) : sample.get(path)) ?? [],
  );
  const found = await Promise.all(
    texts.filter(({ text }) => /\bSOA\b|^(PKG_RELEASE|Release)\b/m.test(text)).map(placesIn),
  );
  return found.flat().flatMap((place) => (isBumpedOnEveryChange(place) ? { ...place, isGuess: false } : []));
}

/** The versions that the presets find. Named manifests come before guesses, and shallow paths before deep ones. */
export async function findManifests(files: ProjectFiles): Promise<Manifest[]> {
  const own = files.paths
    .filter((path) => VERSION_FILE.test(path) || !isNotShipped(path))
    .sort((a, b) => depthOf(a) - depthOf(b));
  const named = await Promise.all(
    own.filter(isManifestName).map(async (path): Promise<Manifest[]> => {
      const file = files.read(path);
      const places = (await placesIn(file)).map((place) => ({ ...place, isGuess: false }));
      return places.length || !file ? places : followLeads(file, files);
    }),
  );
  const sure = named
    .flat()
    .filter(
      (manifest, at, all) =>
        !manifest.namedBy ||
        all.findIndex(({ path, namedBy }) => path === manifest.path && (!namedBy || !isManifestName(path))) === at,
    );
  const taken = new Set(sure.map(({ path }) => path));
  const likely = own
    .filter((path) => !taken.has(path) && !isManifestName(path) && isLikely(path))
    .slice(0, MAX_GUESSES);
  const claimed = await findByContent(
    own.filter((path) => !taken.has(path)),
    files,
  );
  const guessed = await Promise.all(likely.map((path) => placesIn(files.read(path))));
  const guesses = guessed.flat().filter((place) => !isAmong(claimed, place));
  const all = [...sure, ...claimed, ...guesses.map((place) => ({ ...place, isGuess: true }))];
  const generated = all.flatMap((manifest) => ecosystemOf(manifest)?.generates ?? []);
  return all.filter((manifest) => !generated.includes(ecosystemOf(manifest)?.name ?? ''));
}

export async function findWorkspaces(manifests: Manifest[], files: ProjectFiles): Promise<Workspace[]> {
  const workspaces: Workspace[] = [];
  for (const { presets, workspaces: declarations = [] } of ECOSYSTEMS) {
    for (const { file: path, keys } of declarations) {
      const file = files.read(path);
      if (!file) continue;
      const read = await loadReader(formatOf(path) ?? '');
      const listed = unlessFault(() => keys.flatMap((key) => selectKey(read(file), key))) ?? [];
      const folders = listed.flatMap((node) => scalarOf(node)?.raw ?? []).filter((folder) => folder !== '.');
      const set = folders.length ? unlessFault(() => new PathSet(folders, 0)) : undefined;
      const isMember = (member: string): boolean =>
        nameOf(member) === presets[0].files[0] && depthOf(member) > 0 && Boolean(set?.has('', parentOf(member)));
      const members = manifests.filter((manifest) => isMember(manifest.path));
      if (members.length) workspaces.push({ path, folders, members });
    }
  }
  return workspaces;
}

/** The folder whose changes move the version. Undefined where the file triggers itself. */
export function watchedBy(place: FoundPlace | Manifest, files: ProjectFiles): string | undefined {
  const { watches } = ecosystemOf(place) ?? {};
  const home = parentOf(('namedBy' in place && place.namedBy) || place.path);
  if (watches) return watches(home);
  const homes = new Set(
    files.paths
      .filter((path) => ancestorsOf(place.path).includes(parentOf(path)) && isManifestName(path))
      .map(parentOf),
  );
  return ancestorsOf(childOf(home, '.')).find((folder) => homes.has(folder)) ?? '';
}

/** What the project is called, by its folder and by its first manifests: in lower case, and with `-` for `_`. */
export function projectNames(manifests: Manifest[], files: ProjectFiles): string[] {
  const declared = manifests
    .slice(0, 3)
    .flatMap(
      ({ path, namedBy }) =>
        /\bname["']?\s*[=:]\s*["']?(?:@[\w-]+\/)?([\w.-]+)/.exec(files.read(namedBy ?? path)?.text ?? '')?.[1] ?? [],
    );
  return [files.name, ...declared].map((name) => name.toLowerCase().replaceAll('_', '-'));
}

/** A tool that takes the version from git's tags, and the file that names it. */
export function findTagTool(files: ProjectFiles): string | undefined {
  for (const path of files.paths.filter((one) => depthOf(one) < 3 && !isNotShipped(one))) {
    const tool = presetByFileName(path)?.tagTools?.exec(files.read(path)?.text ?? '')?.[0];
    if (tool) return `${tool}, in ${path}`;
  }
  return undefined;
}

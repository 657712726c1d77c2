// The places that go with a version, in the files that its last releases changed.
import type { TextFile } from '../../core/text/encoding.ts';
import type { ProjectFiles } from '../files.ts';
import { isChangelog, isLockFile } from '../paths.ts';
import { presetPlaces } from '../places/place.ts';
import { isSameVersion } from '../places/spellings.ts';
import { copiesIn } from './copies.ts';
import type { CopySearch, VersionPlaces } from './copy-search.ts';
import { countersIn } from './counters.ts';

const MAX_FILES = 250;
/** If a release changed more pages than this, they were written by a generator, which will write them again. */
const MAX_PAGES = 20;
const PAGE = /\.html?$/;

async function versionPlacesIn(file: TextFile, search: CopySearch): Promise<VersionPlaces> {
  const presets = await presetPlaces(file);
  const { copies, leftOut } = await copiesIn(file, presets, search);
  const taken = copies.map(({ place }) => place);
  const stepping = isLockFile(file.path) ? undefined : await countersIn(file, presets, taken, search);
  return { copies, counters: stepping?.counters ?? [], leftOut: [...leftOut, ...(stepping?.leftOut ?? [])] };
}

/** The files that the releases changed. Those that changed most often come first. */
async function releasedFiles({ releases, past }: CopySearch): Promise<string[]> {
  const counts = new Map<string, number>();
  for (const paths of await Promise.all(releases.map(({ commit }) => past.modifiedBy(commit)))) {
    const isGenerated = [...paths].filter((path) => PAGE.test(path)).length > MAX_PAGES;
    for (const path of paths) if (!isGenerated || !PAGE.test(path)) counts.set(path, (counts.get(path) ?? 0) + 1);
  }
  return [...counts]
    .sort(([, a], [, b]) => b - a)
    .slice(0, MAX_FILES)
    .map(([path]) => path);
}

export async function findVersionPlaces(search: CopySearch, files: ProjectFiles): Promise<VersionPlaces> {
  const alike = search.manifests.filter(({ value }) => isSameVersion(value, search.version));
  const paths = new Set([...[...alike, ...search.listed].map(({ path }) => path), ...(await releasedFiles(search))]);
  const texts = [...paths].filter((path) => !isChangelog(path)).flatMap((path) => files.read(path) ?? []);
  const found = await Promise.all(texts.map((file) => versionPlacesIn(file, search)));
  return {
    copies: found.flatMap(({ copies }) => copies),
    counters: found.flatMap(({ counters }) => counters),
    leftOut: found.flatMap(({ leftOut }) => leftOut),
  };
}

// The rules that may suit a site's cache-busters, such as `app.js?v=7`.

import { groupBy } from '../../core/basics/remember.ts';
import { nameOf } from '../../core/paths/glob.ts';
import type { ProjectFiles } from '../files.ts';
import { asGlob, extensionOf, globOfTypes, mayHoldOwnNumber } from '../paths.ts';
import { escapePattern } from '../places/patterns.ts';
import { type FoundPlace, type Locating, placesIn } from '../places/place.ts';
import type { Proposal } from '../proposal.ts';
import { isMostly, REFERENCE } from './numbers.ts';
import type { NumberChange, RecentHistory } from './raises.ts';

const PRESET: Locating = { preset: 'cache-buster' };
const MAX_FILES_LISTED = 3;
/** This many commits that raised a cache-buster are checked, to see whether they all go up together. */
const COMMITS_CHECKED = 8;

const namedBy = (globs: string[], places: FoundPlace[]): FoundPlace[] => places.map((place) => ({ ...place, globs }));
const allOfTheirTypes = (places: FoundPlace[]): string[] => [`**/${globOfTypes(places.map(({ path }) => path))}`];

/**
 * The folder that a site's addresses start from, if that is not a parent of its pages, such as `static/` beside
 * `templates/`.
 */
function assetFolder(pages: FoundPlace[], byName: Map<string, string[]>): string | undefined {
  const folders = pages.flatMap(({ path: page, hits }) =>
    hits.flatMap(({ refersTo = '' }) => {
      const tail = `/${refersTo.replace(/^(\.*\/)+/, '')}`;
      const found = (byName.get(nameOf(tail)) ?? []).filter((path) => `/${path}`.endsWith(tail));
      const roots = found.map((path) => path.slice(0, 1 - tail.length));
      return refersTo.startsWith('.') || roots.some((root) => page.startsWith(root)) ? '' : roots.slice(0, 1);
    }),
  );
  const [commonest] = [...groupBy(folders, (folder) => folder).values()].sort((a, b) => b.length - a.length);
  return commonest?.[0] || undefined;
}

/** The cache-busters that mostly go up in the same commits. A library's may stay, and is then left out by a pattern. */
async function movingTogether(pages: FoundPlace[], raises: NumberChange[], files: ProjectFiles): Promise<FoundPlace[]> {
  const commits = [...groupBy(raises, ({ commit }) => commit).values()].slice(0, COMMITS_CHECKED);
  const assetsOf = (some: NumberChange[]): Set<string> =>
    new Set(some.map(({ label }) => /([^\s"'`/(=]*)\?[^?]*$/.exec(label)?.[1] ?? ''));
  const everRaised = assetsOf(commits.flat());
  if (!isMostly(commits, (raised) => assetsOf(raised).size >= everRaised.size * 0.6)) return [];

  const isRaised = ({ refersTo = '' }): boolean => everRaised.has(nameOf(refersTo).replace(/\d+(?:\.\d+)*/g, '0'));
  const moving = pages.filter(({ hits }) => hits.some(isRaised));
  const hits = moving.flatMap((page) => page.hits);
  const values = new Set(hits.filter(isRaised).map(({ value }) => value));
  const follows = (hit: (typeof hits)[0]): boolean => isRaised(hit) || values.has(hit.value);
  const names = new Set(hits.filter(follows).map(({ refersTo = '' }) => escapePattern(nameOf(refersTo))));
  const match = String.raw`\b(?:${[...names].join('|')})\?\w+=(\d+(?:\.\d+)*)`;
  const paths = moving.map(({ path }) => path);
  const places = hits.every(follows) ? moving : await placesIn(paths, { match }, files);
  const globs = places.length > MAX_FILES_LISTED ? allOfTheirTypes(places) : places.map(({ path }) => asGlob(path));
  return namedBy(globs, places);
}

/**
 * `apart` are rules under which each follows its own file. `together` are the places of one number for the whole site.
 */
export async function proposeCacheBusters(
  files: ProjectFiles,
  recent: RecentHistory,
): Promise<{ apart: Proposal[]; together: FoundPlace[][] }> {
  const raises = recent.raised.filter(({ path, label }) => REFERENCE.test(label) && mayHoldOwnNumber(path));
  const referring = files.likeliest().filter(({ text }) => /[?&;](v|ver|version|rev)=\d/.test(text));
  const paths = [...new Set([...referring, ...raises].map(({ path }) => path))];
  const own = paths.filter((path) => extensionOf(path) && mayHoldOwnNumber(path));
  const found = await placesIn(own, PRESET, files);
  const byName = found.length ? groupBy(files.paths, nameOf) : new Map<string, string[]>();
  const pages = found.filter(({ hits }) => hits.some(({ refersTo = '' }) => byName.has(nameOf(refersTo))));
  const together = await movingTogether(found, raises, files);

  const why = 'each ?v= goes up when the file that it names changes';
  const rule: Proposal = { name: 'cache-busters', why, homes: namedBy(allOfTheirTypes(pages), pages), copies: [] };
  const folder = assetFolder(pages, byName);
  return {
    apart: !pages.length ? [] : folder ? [{ ...rule, when: [`${asGlob(folder)}{file}`] }, rule] : [rule],
    together: together.length ? [together] : [],
  };
}

// Some values watch a file that their text names: `app.js?v=7` watches app.js, and a zone's serial watches the zone's
// `$INCLUDE` files. This module reads a rule's files and lists those links.
import { ignoreFault, type NumbumpError, unlessFault } from '../basics/errors.ts';
import { getOrAdd, groupBy, remembering } from '../basics/remember.ts';
import type { Hit } from '../locators/types.ts';
import { findIncludes, startsAsZone } from '../locators/zone.ts';
import { parentOf } from '../paths/glob.ts';
import { tryReadText } from '../paths/snapshot.ts';
import { type Target, targetsOf } from '../rules/folders.ts';
import { type FirstFile, firstFileIn, pathsOfInclude, pathsOfReference } from '../rules/named-files.ts';
import { searchAt } from '../rules/owners.ts';
import type { References, Rule, RuleInFolder } from '../rules/rule.ts';
import { locate, type Search } from '../search/index.ts';
import type { TextFile } from '../text/encoding.ts';
import type { Subject } from './types.ts';
import { isExpectedAsText } from './unreadable.ts';

export interface Links {
  /** The files that a file's values watch. */
  namedBy(file: string): string[];
  /** The files whose values watch a path. */
  naming(path: string): string[];
  /** The file that a reference stands for. */
  targetOf(file: string, hit: Hit): string | undefined;
  /** The errors of the rule's files that could not be read. */
  faults: NumbumpError[];
  /** The rule's files that may hold references, but are binary or git-lfs pointers. */
  skipped: string[];
}

const NO_LINKS: Links = {
  namedBy: () => [],
  naming: () => [],
  targetOf: () => undefined,
  faults: [],
  skipped: [],
};

function indexed(named: [file: string, paths: string[]][]): Links {
  const pairs = named.flatMap(([file, paths]) => [...new Set(paths)].map((path) => ({ file, path })));
  const [byFile, byPath] = [groupBy(pairs, ({ file }) => file), groupBy(pairs, ({ path }) => path)];
  return {
    ...NO_LINKS,
    namedBy: (file) => byFile.get(file)?.map(({ path }) => path) ?? [],
    naming: (path) => byPath.get(path)?.map(({ file }) => file) ?? [],
  };
}

/** The rule's files. A link that leads outside the repository is skipped, so that it blocks no unrelated commit. */
async function filesOf(place: RuleInFolder, subject: Subject): Promise<Target[]> {
  const resolve = (path: string): string => unlessFault(() => subject.resolve(path)) ?? '';
  return (await targetsOf(place.rule, place, { ...subject, resolve })).filter(({ path }) => path);
}

/** The references in each file, by rule. A replay asks about the same version of a page many times. */
const knownHits = remembering((_: Rule['finder']) => new WeakMap<TextFile, Hit[]>());

export function referencesIn(file: TextFile, search: Search, { finder }: Rule): Hit[] {
  const hits = knownHits(finder).get(file) ?? locate(search, file);
  knownHits(finder).set(file, hits);
  return hits;
}

async function linkReferences(place: RuleInFolder, references: References, subject: Subject): Promise<Links> {
  const { rule, folder } = place;
  const [targets, firstFile] = await Promise.all([filesOf(place, subject), firstFileIn(subject)]);
  // The pages of one folder mostly name the same few files.
  const found = new Map<string, string | undefined>();
  const targetOf: Links['targetOf'] = (file, { refersTo = '' }) => {
    const key = `${parentOf(file)}\0${refersTo}`;
    if (!found.has(key)) found.set(key, firstFile(pathsOfReference(refersTo, file, folder, references)));
    return found.get(key);
  };
  const faults: NumbumpError[] = [];
  const skipped: string[] = [];
  const read = async ({ path, name }: Target): Promise<[string, string[]]> => {
    try {
      const content = await subject.read(path);
      if (content === 'binary' && isExpectedAsText(rule, name)) skipped.push(name);
      const file = content === 'binary' ? undefined : content;
      const hits =
        file && (knownHits(rule.finder).get(file) ?? referencesIn(file, await searchAt(rule, rule, name), rule));
      return [path, (hits ?? []).flatMap((hit) => targetOf(path, hit) ?? [])];
    } catch (error) {
      faults.push(ignoreFault(error) ?? (error as NumbumpError));
      return [path, []];
    }
  };
  return { ...indexed(await Promise.all(targets.map(read))), targetOf, faults, skipped };
}

/**
 * All the files that a file includes, directly or through other included files. `missing` are the paths that were tried
 * in vain. They are watched too, because the included file may just have been deleted there.
 */
async function includedBy(file: TextFile, subject: Subject, firstFile: FirstFile) {
  const [paths, missing] = [new Set([file.path]), [] as string[]];
  for (const path of paths) {
    for (const name of findIncludes((await tryReadText(subject, path))?.text ?? '')) {
      const candidates = pathsOfInclude(name, path);
      const at = candidates.findIndex((candidate) => firstFile([candidate]));
      missing.push(...(at < 0 ? candidates : candidates.slice(0, at)));
      paths.add(firstFile(candidates) ?? path);
    }
  }
  return { included: [...paths].slice(1), missing };
}

async function linkIncludes(place: RuleInFolder, subject: Subject): Promise<Links> {
  const targets = await filesOf(place, subject);
  const files = await Promise.all(targets.map(({ path }) => tryReadText(subject, path)));
  const including = files.filter((file): file is TextFile => Boolean(file && findIncludes(file.text).length));
  if (!including.length) return NO_LINKS;
  const firstFile = await firstFileIn(subject);
  const named = including.map(async (file): Promise<[string, string[]][]> => {
    const { included, missing } = await includedBy(file, subject, firstFile);
    // If the SOA record is in an included file, its serial watches every file of the zone.
    const whole = [file.path, ...included];
    if (startsAsZone(file.text)) return [[file.path, [...included, ...missing]]];
    return whole.map((path) => [path, [...whole, ...missing]]);
  });
  return indexed((await Promise.all(named)).flat());
}

const knownLinks = remembering((_: Subject) => remembering((_: Rule['files']) => new Map<string, Promise<Links>>()));

export function linksOf(place: RuleInFolder, subject: Subject): Promise<Links> | Links {
  const { rule, folder } = place;
  if (!rule.namesFiles) return NO_LINKS;
  return getOrAdd(knownLinks(subject)(rule.files), folder, () =>
    rule.references ? linkReferences(place, rule.references, subject) : linkIncludes(place, subject),
  );
}

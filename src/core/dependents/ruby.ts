// Gems that Bundler takes by path, and the requirements on them. A gem's id is the path of its gemspec.

import { groupBy } from '../basics/remember.ts';
import { QUOTED, readCode } from '../locators/code.ts';
import type { Hit } from '../locators/types.ts';
import { isWithin, nameOf } from '../paths/glob.ts';
import { tryReadText } from '../paths/snapshot.ts';
import { holder, homesInCode, isInstalled, type Manifest, pathFrom, readManifests, requirement } from './manifests.ts';
import { gemAdmits } from './range-rules.ts';
import { inSpelling, raiseLocked, raiseRange } from './ranges.ts';
import type { Home, Raise, Requirement, Scope, Workspace } from './workspace.ts';

const STRING = String.raw`["'][\s~<>=!]*\d[\w.-]*["'](?:\.freeze)?`;
/** A call that declares a dependency. `n` is the rest of its line, and of each further line after a comma. */
const DEPENDENCY = String.raw`\b(?:gem|add_(?:\w+_)?dependency)[ \t(]+(?:["']|%q<)(?<name>[\w.-]+)["'>](?:\.freeze)?(?<n>(?:,\s*[^,\r\n]*)*)`;
const RANGE = new RegExp(String.raw`^,\s*\[?\s*(${STRING}(?:,\s*${STRING})*)`, 'd');

/** A Gemfile may have any name, such as Gemfile.next or rails7.gemfile. A generator's template is not one. */
const GEMFILE = /^(?!.*\.(?:lock|tt|erb)$)(?:Gemfile.*|gems\.rb|.*\.gemfile)$/;
const LOCK = /^(?:gems\.locked|(?:Gemfile.*|.*\.gemfile)\.lock)$/;

const inGemSpelling = (raise: Raise): Raise => inSpelling((version) => version.replaceAll('-', '.pre.'), raise);
const raise = inGemSpelling((range, move) => raiseRange(range, move, gemAdmits));

interface Dependency {
  name: string;
  /** From the first range to the last, with the quotes between them. Undefined if it is absent or computed. */
  range?: Hit;
  hasPath: boolean;
}

function dependenciesIn(text: string): Dependency[] {
  return readCode(
    text,
    'ruby',
  )(DEPENDENCY).map(({ name, start, value }) => {
    const strings = RANGE.exec(value);
    const range = strings && {
      start: start + (strings.indices?.[1]?.[0] ?? 0) + 1,
      value: strings[1].replace(/^.|.(\.freeze)?$/g, ''),
    };
    return { name, range: range ?? undefined, hasPath: /\bpath:|:path\b/.test(value) };
  });
}

const gemNameOf = ({ path, file }: Manifest): string =>
  readCode(file.text, 'ruby')(String.raw`\.name\s*=\s*${QUOTED}`)[0]?.value ?? nameOf(path).replace(/\.gemspec$/, '');

/** The ids of the gems that a lock file takes by path, by name. Bundler looks for a gemspec in and below the path. */
function pathGems(text: string, { folder }: Manifest, gemspecs: Map<string, Manifest[]>): Map<string, string> {
  const sections = [...text.matchAll(/^PATH\r?\n {2}remote: (.+)(?:\r?\n .*)*/gm)];
  return new Map(
    sections.flatMap(([section, remote]) =>
      [...section.matchAll(/^ {4}(\S+) \(/gm)].flatMap(([, name]) => {
        const below = (gemspecs.get(name) ?? []).filter(({ path }) => isWithin(pathFrom(folder, remote), path));
        return below.length ? [[name, below.reduce((a, b) => (b.path.length < a.path.length ? b : a)).path]] : [];
      }),
    ),
  );
}

/** A lock file shows a range that a gemspec computes, such as `"~> #{VERSION}"`, with the version filled in. */
const raiseComputed = inGemSpelling((range, move) =>
  raise(
    range.replace(/\d[\w.]*/g, (bound) => (bound === move.former ? move.version : bound)),
    { ...move, all: false },
  ),
);

function lockedIn(
  text: string,
  ids: Map<string, string>,
  isWritten: (name: string, range: string) => boolean,
): Requirement[] {
  // The other sections say what published gems require, which must not be changed.
  return [...text.matchAll(/^(?:PATH|DEPENDENCIES|CHECKSUMS)(?:\r?\n .*)*/gm)].flatMap((section) =>
    [...section[0].matchAll(/^ +(\S+) \((= (?=[^,)]*\)))?([^-)]+)/gm)].flatMap(
      ({ 0: line, 1: name, 2: pin, 3: value, index }) => {
        const isVersion = !pin && /^\d/.test(value);
        const follow = isVersion ? inGemSpelling(raiseLocked) : isWritten(name, value) ? raise : raiseComputed;
        return requirement({ start: section.index + index + line.length - value.length, value }, ids.get(name), follow);
      },
    ),
  );
}

/** A gem that has no version in its own folder shares that of another, whose file it loads from a folder above. */
async function homesOf(gemspec: Manifest, scope: Scope): Promise<[string, Home][]> {
  const own = await homesInCode(gemspec.path, gemspec, scope);
  const loaded = [...gemspec.file.text.matchAll(/["'](\.\.\/[\w./-]*version)(?:\.rb)?["']/g)];
  const texts = await Promise.all((loaded.length ? own : []).map(([, { path }]) => tryReadText(scope.files, path)));
  const hasOwn = texts.some((file) => /(?:version|major)\s*=\s*["']?\d|^\d/i.test(file?.text ?? ''));
  if (hasOwn) return own;
  return [
    ...own,
    ...loaded.map(([, path]): [string, Home] => [gemspec.path, { path: pathFrom(gemspec.folder, `${path}.rb`) }]),
  ];
}

export async function open(scope: Scope): Promise<Workspace> {
  const paths = (await scope.files.list(scope.root)).filter((path) => !isInstalled(path));
  const readAll = (name: RegExp): Promise<Manifest[]> =>
    readManifests(
      paths.filter((path) => name.test(nameOf(path))),
      undefined,
      scope.files,
    );
  const [gemspecs, gemfiles, locks] = await Promise.all([/\.gemspec$/, GEMFILE, LOCK].map(readAll));
  const byName = groupBy(gemspecs, gemNameOf);
  const bundles = new Map(locks.map((lock) => [lock.path, pathGems(lock.file.text, lock, byName)]));
  const bundlesWith = groupBy(
    [...bundles.values()].flatMap((ids) => [...ids.values()].map((id) => ({ id, ids }))),
    ({ id }) => id,
  );
  const locksIn = groupBy(locks, ({ folder }) => folder);
  const declared = [...gemspecs, ...gemfiles].flatMap(({ file }) => dependenciesIn(file.text));
  const takenByPath = new Set(declared.filter(({ hasPath }) => hasPath).map(({ name }) => name));
  const boundsKey = (name: string, range = ''): string => `${name} ${range.match(/\d[\w.]*/g)?.sort()}`;
  const written = new Set(declared.map(({ name, range }) => boundsKey(name, range?.value)));

  /** The lock files that cover a file say which gems are local. Without one, a `path:` in a Gemfile does. */
  function idOf({ name, hasPath }: Dependency, { path, folder }: Manifest): string | undefined {
    const own = bundles.get(path.replace(/(gems)\.rb$|$/, (_, gems) => (gems ? 'gems.locked' : '.lock')));
    // A Gemfile without a lock file of its own is loaded by those beside it, with `eval_gemfile`.
    const others = path.endsWith('.gemspec')
      ? bundlesWith.get(path)?.map(({ ids }) => ids)
      : locksIn.get(folder)?.flatMap((lock) => bundles.get(lock.path) ?? []);
    const covering = own ? [own] : (others ?? []);
    const locked = covering.map((ids) => ids.get(name)).find(Boolean);
    if (locked || own || (covering.length && !hasPath)) return locked;
    const [gemspec, secondGemspec] = byName.get(name) ?? [];
    const isLocal = path.endsWith('.gemspec') ? takenByPath.has(name) : hasPath;
    return isLocal && !secondGemspec ? gemspec?.path : undefined;
  }

  const holders = [
    ...[...gemspecs, ...gemfiles].map((source) =>
      holder(source, (_, text) =>
        dependenciesIn(text).flatMap((one) => requirement(one.range, idOf(one, source), raise)),
      ),
    ),
    ...locks.map((lock) =>
      holder(lock, (_, text) =>
        lockedIn(text, pathGems(text, lock, byName), (name, range) => written.has(boundsKey(name, range))),
      ),
    ),
  ];
  const homes = await Promise.all(gemspecs.map((gemspec) => homesOf(gemspec, scope)));
  return { homes: homes.flat(), holders: new Map(holders) };
}

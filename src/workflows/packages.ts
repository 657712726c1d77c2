// The packages of a rule with `each`: what they are called, and which of them `--package` means.
import { posix, resolve } from 'node:path';
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { nearest, quoted } from '../core/basics/suggest.ts';
import { pythonName } from '../core/ecosystems/python.ts';
import { childOf, isGlob, isWithin, nameOf } from '../core/paths/glob.ts';
import { PathSet } from '../core/paths/path-set.ts';
import { EVERYTHING, type FileChange } from '../core/paths/snapshot.ts';
import { plan } from '../core/plan/plan.ts';
import { readEverything } from '../core/plan/review.ts';
import type { Outcome, Parent } from '../core/plan/types.ts';
import { everyFolder } from '../core/rules/folders.ts';
import { declaredNames } from '../core/rules/package-name.ts';
import type { Rule } from '../core/rules/rule.ts';
import type { SnapshotStore } from '../snapshots/store.ts';
import { currentTime } from '../system/clock.ts';
import { pathWithin, realLocation } from '../system/files.ts';

interface Package {
  name: string;
  folder: string;
  isPython: boolean;
}

const MAX_SUGGESTED = 5;

/** A set of exactly these paths, relative to `folder`. Both arguments are paths from the repository's root. */
export function exactPaths(folder: string, paths: string[]): PathSet {
  const literal = (path: string): string => (isGlob(path) ? path.replace(/[*?[\]{}()!+@|]/g, '\\$&') : path);
  return new PathSet(
    paths.map((path) => literal(`./${posix.relative(`/${folder}`, `/${path}`)}`)),
    Infinity,
  );
}

/** A copy of the rule that applies only to these folders. */
export const inFolders = (rule: Rule, folders: string[]): Rule =>
  rule.each ? { ...rule, each: exactPaths(rule.folder, folders) } : rule;

/** The rules in all their folders, with their values in the work tree. */
export async function readFolders({ rules }: Config, store: SnapshotStore, wanted: Rule[]): Promise<Outcome[]> {
  return readEverything(await plan({ rules, parents: [], subject: store.working(), now: currentTime() }), wanted);
}

/** A package's name: the one in its manifest, or else the name of its folder or its rule. */
export async function packageName({ rule, folder, values }: Outcome): Promise<string> {
  const manifest = values.find(({ search }) => search.preset?.format || search.lock)?.file;
  // A name with a space is a display title, and cannot be used in a tag.
  const name = manifest && (await declaredNames(manifest)).find((candidate) => !/\s/.test(candidate));
  return name || (rule.each && nameOf(folder)) || rule.label;
}

/**
 * The folder of the package that the user means. They may give its name, its folder's name, or its path from the
 * current folder, the config or the root.
 */
function folderNamed(given: string, packages: Package[], { repository, folder: configFolder }: Config): string {
  const starts = [realLocation(process.cwd()), resolve(repository.root, configFolder), repository.root];
  const tests = [
    ...starts.map((start) => {
      const path = pathWithin(repository.root, realLocation(resolve(start, given)));
      return ({ name, folder }: Package): boolean => name === given || folder === path;
    }),
    ({ folder }: Package): boolean => nameOf(folder) === given,
    ({ name, isPython }: Package): boolean => isPython && pythonName(name) === pythonName(given),
  ];
  const matches = tests.map((test) => packages.filter(test)).find((found) => found.length) ?? [];
  const folders = [...new Set(matches.map(({ folder }) => folder))];
  if (folders.length === 1) return folders[0];
  if (folders.length) {
    const listed = folders.map((folder) => childOf('.', folder)).join(' or ');
    throw new NumbumpError(`several packages are called ${quoted(given)}. Give the folder of one: ${listed}`);
  }
  const names = packages.map(({ name, folder }) => (/^[^@].*\//.test(given) ? folder : name));
  throw new NumbumpError(
    `there is no package named ${quoted(given)}. The nearest are: ${nearest(given, names, MAX_SUGGESTED).join(', ')}`,
  );
}

/** Splits the rules in two: the part that is for the named packages, and all the rest. */
export async function splitByPackages(
  config: Config,
  store: SnapshotStore,
  rules: Rule[],
  names: string[],
): Promise<{ chosen: Rule[]; others: Rule[] }> {
  const withPackages = rules.filter(({ each }) => each);
  // A package that cannot be read can be named too, so that the command says what is wrong with it.
  const outcomes = (await readFolders(config, store, withPackages)).filter(
    ({ values, fault, readError }) => values.length || fault || readError,
  );
  if (!outcomes.length)
    throw new NumbumpError('--package is for a rule with "each", and no such rule has a package here. Use --rule');
  const packages = await Promise.all(
    outcomes.map(async (outcome) => ({
      name: await packageName(outcome),
      folder: outcome.folder,
      isPython: outcome.values.some(({ search }) => search.preset?.name === 'python'),
    })),
  );
  const named = new Set(names.map((name) => folderNamed(name, packages, config)));
  const narrowed = (isChosen: boolean): Rule[] =>
    withPackages.flatMap((rule) => {
      const folders = outcomes.flatMap(({ rule: own, folder }) =>
        own === rule && named.has(folder) === isChosen ? [folder] : [],
      );
      return folders.length ? inFolders(rule, folders) : [];
    });
  return { chosen: narrowed(true), others: [...narrowed(false), ...rules.filter(({ each }) => !each)] };
}

/** Removes the changes that are outside the parent's packages, because the numbers in them would start a cascade. */
export async function withOwnChanges(parent: Parent, store: SnapshotStore): Promise<Parent> {
  const tree = store.working();
  const places = (await Promise.all(parent.rules.map((rule) => everyFolder(rule, tree)))).flat();
  const isOwn = (change: FileChange): boolean =>
    change === EVERYTHING ||
    places.some(
      ({ rule: { when, files, namesFiles }, folder }) =>
        namesFiles || isWithin(folder, change.path) || when?.has(folder, change.path) || files.has(folder, change.path),
    );
  return { allChanges: async () => parent.changes, ...parent, changes: parent.changes.filter(isOwn) };
}

// Compiles validated config data into rules. Every pattern and expression is checked before any file is read.
import { join } from 'node:path';
import { NumbumpError } from '../core/basics/errors.ts';
import { MAX_CONFIG_BYTES } from '../core/basics/limits.ts';
import { presetByFileName } from '../core/ecosystems/index.ts';
import { childOf } from '../core/paths/glob.ts';
import { PathSet } from '../core/paths/path-set.ts';
import type { Rule } from '../core/rules/rule.ts';
import type { Finder } from '../core/search/index.ts';
import type { Repository } from '../git/repository.ts';
import { readProjectFile } from '../git/sparse.ts';
import { fromConfig } from '../system/config-paths.ts';
import { resolveInside } from '../system/work-tree.ts';
import type { Document, FieldPath } from './document.ts';
import { atPlace, compileFinder, compileRecipe, compileTo, type FieldSource } from './fields.ts';
import { compileReferences, refusePlaceholder } from './references.ts';
import type { RuleData } from './schema.ts';

interface RuleContext {
  repository: Repository;
  folder: string;
  document: Document;
  /** The path of each rules file that is read is added to this list. */
  sources: string[];
}

const depthOf = (path: string): number => path.split('/').filter((name) => name && name !== '**').length;

/**
 * Whether the rule's files may be DNS zones. A zone is recognised by its content, so only a locator or a preset's file
 * name can rule that out.
 */
function mayHoldZones(files: PathSet, finder: Finder, folder: string): boolean {
  if (Object.values(finder).some(Boolean)) return finder.preset === 'zone';
  return files.patterns(folder).some((pattern) => (presetByFileName(pattern)?.name ?? 'zone') === 'zone');
}

function compileRestart(data: NonNullable<RuleData['restart']>, source: FieldSource): Rule['restart'] {
  const finder = compileFinder(data, source);
  if (!Object.values(finder).some(Boolean))
    throw new NumbumpError('"restart" must say where the upstream version is. Add key, match, marker or preset');
  return { at: String(data.at), finder };
}

export function compileRule(
  data: RuleData,
  index: number,
  { repository, folder, document, sources }: RuleContext,
): Rule {
  const pathsOf = (patterns: string | string[]): string[] =>
    [patterns].flat().map((pattern) => fromConfig(pattern, join(repository.root, folder)));
  const sourceAt = (path: FieldPath): FieldSource => ({
    placeOf: (field) => document.placeAt(['rules', index, ...path, field]),
    readRules(name) {
      const { root } = repository;
      const path = resolveInside(
        root,
        new PathSet(pathsOf(name), depthOf(folder)).patterns(folder)[0] ?? childOf(folder, name),
      );
      sources.push(path);
      return readProjectFile(repository, join(root, path), path, MAX_CONFIG_BYTES);
    },
  });
  const at = <T>(path: FieldPath, work: () => T): T => atPlace(() => document.placeAt(['rules', index, ...path]), work);
  const pathSet = (patterns: string | string[], path: FieldPath, depth: number, deep = false): PathSet =>
    at(path, () => {
      refusePlaceholder(patterns);
      return new PathSet(pathsOf(patterns), depth, deep);
    });

  const each = data.each === undefined ? undefined : pathSet(data.each, ['each'], depthOf(folder));
  const depth = Math.min(...(each?.patterns(folder) ?? [folder]).map(depthOf));
  const finder = compileFinder(data, sourceAt([]));
  const when = data.when === undefined ? undefined : pathsOf(data.when);
  const references = at(['when'], () => compileReferences(when, finder, depth));
  const files = pathSet(data.files, ['files'], depth);
  const { restart } = data;
  return {
    index,
    label: data.name ?? `rule ${index + 1}`,
    get source(): string {
      return document.placeAt(['rules', index]);
    },
    folder,
    each,
    when: when && !references ? pathSet(when, ['when'], depth, true) : undefined,
    references,
    namesFiles: Boolean(references) || (!when && mayHoldZones(files, finder, folder)),
    cascade: data.cascade,
    restart: restart && at(['restart'], () => compileRestart(restart, sourceAt(['restart']))),
    files,
    finder,
    recipe: compileRecipe(data, finder, sourceAt([])),
    sync: (data.sync ?? []).map((entry, at) => {
      const copy = typeof entry === 'string' ? { files: entry } : entry;
      const source = sourceAt(['sync', at]);
      const copyFinder = compileFinder(copy, source);
      return {
        files: pathSet(copy.files, ['sync', at, 'files'], depth),
        finder: copyFinder,
        to: compileTo(copy, copyFinder, source),
      };
    }),
    dependents: data.dependents ?? 'needed',
    tag: data.tag,
    changelog: data.changelog === undefined ? undefined : pathSet(data.changelog, ['changelog'], depth),
    per: data.per ?? 'commit',
    modes: [data.modes ?? (['hook', 'watch', 'run'] as const)].flat(),
    branches: data.branches === undefined ? undefined : pathSet(data.branches, ['branches'], 0),
  };
}

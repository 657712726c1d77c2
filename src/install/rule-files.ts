import { foldersAround, looksOutside } from '../core/rules/folders.ts';
import type { Rule } from '../core/rules/rule.ts';

/** Filters paths down to those that a rule's `files` or `sync` match. No file is read. */
export function filesOfRule(rule: Rule, paths: string[]): string[] {
  const foldersOf = (path: string): string[] => foldersAround(rule, path).map(({ folder }) => folder);
  // With `../`, a folder's rule may name a file outside that folder.
  const everyFolder = looksOutside(rule) ? [...new Set(paths.flatMap(foldersOf))] : undefined;
  return paths.filter((path) =>
    (everyFolder ?? foldersOf(path)).some((folder) =>
      [rule, ...rule.sync].some(({ files }) => files.has(folder, path)),
    ),
  );
}

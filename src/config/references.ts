// Compiles the rules in which each value watches the file that it refers to. Those are the rules with `{file}` in
// `when`, and the rules with the cache-buster preset and no `when`.
import { NumbumpError } from '../core/basics/errors.ts';
import { quoted } from '../core/basics/suggest.ts';
import { isGlob } from '../core/paths/glob.ts';
import { PathSet } from '../core/paths/path-set.ts';
import type { References } from '../core/rules/rule.ts';
import type { Finder } from '../core/search/index.ts';

const FILE = '{file}';
/** Also matches typos such as `{File}`, `{files}` and `{file`, which would be read as globs that match nothing. */
const LOOKS_LIKE_FILE_PLACEHOLDER = /\{\s*files?\s*(?:\}|\/|$)/i;

export function refusePlaceholder(patterns: string | string[] | undefined): void {
  if ([patterns ?? []].flat().some((pattern) => pattern.includes(FILE)))
    throw new NumbumpError(`${FILE} can only be used in "when". Write a path or a glob here`);
}

function checkTemplate(template: string): void {
  const [, ...afterEach] = template.split(FILE);
  if (afterEach.length !== 1 || isGlob(template.replace(FILE, '')))
    throw new NumbumpError(
      `${quoted(template)} must be a path with ${FILE} in it once, and no wildcard, such as "public/${FILE}". Other files that trigger the rule need a rule of their own`,
    );
}

function checkNamesFile({ preset, match }: Finder): void {
  if (preset === 'cache-buster') return;
  if (!match?.groups.names.includes('file'))
    throw new NumbumpError(
      `${FILE} needs "preset: cache-buster", or a "match" with a group named file, such as (?<file>[\\w./-]+)`,
    );
  if (!match.groups.names.includes('n'))
    throw new NumbumpError(
      'the pattern has a group named file, so the number needs a named group too. Write its group as (?<n>\\d+)',
    );
}

/** Says how a rule's values refer to files. Returns undefined for a rule with an ordinary `when`. */
export function compileReferences(when: string[] | undefined, finder: Finder, depth: number): References | undefined {
  if (!when) return finder.preset === 'cache-buster' ? { templates: [] } : undefined;
  if (!when.some((pattern) => LOOKS_LIKE_FILE_PLACEHOLDER.test(pattern))) return undefined;
  const templates = when.filter((pattern) => !pattern.startsWith('!'));
  refusePlaceholder(when.filter((pattern) => pattern.startsWith('!')));
  templates.forEach(checkTemplate);
  checkNamesFile(finder);
  // `{file}` may contain slashes, and may be in the middle of a name.
  const patterns = when.map((pattern) => pattern.replace(/[^/]*\{file\}.*/, '**'));
  return { templates, within: new PathSet(patterns, depth, true) };
}

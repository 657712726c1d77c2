// The lines of .gitattributes that send the files of a config to the merge driver.
import type { Config } from '../config/load.ts';
import { exactGlob, nameOf } from '../core/paths/glob.ts';
import { followerNames } from '../core/rules/owners.ts';
import type { Rule } from '../core/rules/rule.ts';
import { listFiles } from '../git/changes.ts';
import { gitRecords, terminated } from '../git/run.ts';
import { FORMATS, withBlock, withoutBlock } from './block.ts';
import { filesOfRule } from './rule-files.ts';
import type { Setup } from './setup.ts';

const FILE = '.gitattributes';

/**
 * Converts a glob to git's patterns, which have no braces and no groups. A wider pattern does no harm, because the
 * driver leaves other files to git.
 */
function toGitPatterns(glob: string): string[] {
  const braces = /\{([^{}]*,[^{}]*)\}/.exec(glob);
  if (braces && (glob.match(/\{/g)?.length ?? 0) <= 4)
    return braces[1].split(',').flatMap((choice) => toGitPatterns(glob.replace(braces[0], () => choice)));
  return [`/${glob.replace(/[?*+@!]\([^)]*\)|(?<!\\)\{.*\}/g, '*')}`];
}

const quote = (pattern: string): string => (/[\s"]/.test(pattern) ? JSON.stringify(pattern) : pattern);

function globsOf(rule: Rule): string[] {
  const folders = rule.each?.patterns(rule.folder) ?? [rule.folder];
  return folders.flatMap((folder) => [rule, ...rule.sync].flatMap(({ files }) => files.patterns(folder)));
}

export function addAttributes(setup: Setup, config: Config, scripts: string[]): void {
  const patterns = [...config.rules.flatMap(globsOf).flatMap(toGitPatterns), ...config.rules.flatMap(followerNames)];
  const lines = [...new Set(patterns)].map((pattern) => `${quote(pattern)} merge=numbump\n`);
  // A script that is checked out with CRLF line ends does not run.
  lines.push(...scripts.map((path) => `${quote(`/${path}`)} text eol=lf\n`));
  const block = { folder: config.folder, format: FORMATS.attributes, body: lines.join('') };
  const text = setup.read(FILE) ?? '';
  // The block goes first in the file, so that the user's own lines overrule it.
  setup.write(FILE, withBlock(text, block, text.startsWith('\xef\xbb\xbf') ? text.length : 0));
}

/** The files that hold the rules' values or copies, and that no attribute sends to any merge driver. */
export async function uncoveredFiles({ repository, rules }: Config): Promise<string[]> {
  const followers = rules.flatMap(followerNames).map(exactGlob);
  const files = await listFiles(repository, [''], true);
  const paths = [
    ...new Set([
      ...rules.flatMap((rule) => filesOfRule(rule, files)),
      ...files.filter((path) => followers.some((matches) => matches(nameOf(path)))),
    ]),
  ];
  if (!paths.length) return [];
  const records = await gitRecords(repository, ['check-attr', '-z', '--stdin', 'merge'], { input: terminated(paths) });
  return paths.filter((_, index) => records[3 * index + 2] === 'unspecified');
}

/** Removes a config's block from .gitattributes, and returns the remaining text. */
export function removeAttributes(setup: Setup, folder: string): string {
  const text = setup.read(FILE) ?? '';
  const rest = withoutBlock(text, folder);
  if (rest !== text) setup.write(FILE, rest || undefined);
  return rest;
}

// Which paths can matter to the pre-commit hook, in a form that awk and sh can test. The answer may take in too many
// paths, which costs a start of Node. It must never leave one out, which would lose a bump.
import { childOf, isGlob } from '../core/paths/glob.ts';
import type { PathSet } from '../core/paths/path-set.ts';
import { followerNames } from '../core/rules/owners.ts';
import type { Rule } from '../core/rules/rule.ts';
import { shellQuote } from './shell.ts';

interface WatchedPaths {
  /**
   * Groups of extended regular expressions for a path with a slash after it. Each follows `+` to include or `-` to
   * exclude. Within a group, the last that matches decides.
   */
  groups: string[][];
  /** Shell patterns. The groups hold only while none of these is a link. */
  links: string[];
}

type Member = ReturnType<PathSet['members']>[number];

/** With more in one glob, awk or the shell could take very long. */
const MAX_WILDCARDS = 4;
/** Each awk reads these alike in brackets. */
const PLAIN_TEXT = /^[^\\^[\]\p{Cc}\p{Cs}\ufffd]*$/u;
/** A glob's name with nothing but plain characters, single stars and lists such as `{js,css}`. */
const SIMPLE_NAME = /^(?!.*(?:\*\*|\.\.))(?:[\w .@,=~-]|\*|\{[\w.-]+(?:,[\w.-]+)+\}|(?!\ufffd)[^\p{ASCII}\p{Cs}])+$/u;

const literal = (text: string): string => text.replace(/[$()*+.?{|}]/g, '[$&]');

/** picomatch takes `.*` to mean at least one more character in some globs, and an exclusion must not match more. */
function nameRegex(name: string, excludes: boolean): string {
  return name.replace(/\{.*?\}|\.?\*|\./g, (part) => {
    if (part.startsWith('{')) return `(${part.slice(1, -1).split(',').map(literal).join('|')})`;
    return { '.': '[.]', '*': '[^/]*', '.*': excludes ? '[.][^/]+' : '[.][^/]*' }[part] as string;
  });
}

/** Matches the glob's paths with a slash after them. From a name that is too hard to translate, it matches anything. */
function translate(glob: string, excludes = false): { regex: string; isExact: boolean } {
  if (!isGlob(glob) && PLAIN_TEXT.test(glob)) return { regex: glob && `${literal(glob)}/`, isExact: true };
  const names = glob.split('/');
  let wildcards = 0;
  const isHard = (name: string): boolean => {
    wildcards += name.match(/\*+|\{/g)?.length ?? 0;
    return wildcards > MAX_WILDCARDS || (name !== '**' && !SIMPLE_NAME.test(name));
  };
  // picomatch may read `|` as a choice between whole patterns.
  const hard = glob.includes('|') ? 0 : names.findIndex(isHard);
  const parts = names.slice(0, hard < 0 ? undefined : hard).map((name, at) => {
    if (name !== '**') return `${nameRegex(name, excludes)}/`;
    return excludes && at === names.length - 1 ? '.+/' : '(.*/)?';
  });
  return { regex: parts.join('') + (hard < 0 ? '' : '.*'), isExact: hard < 0 };
}

/** An exclusion that cannot be translated exactly is left out. */
function linesFor({ excludes, anchor, glob, isDeep }: Member): string[] {
  const start = translate(anchor).regex;
  const folder = glob.replace(/(^|\/)\*\*$/, '');
  const isWholeFolder = isDeep && !isGlob(folder);
  const { regex, isExact } = translate(isWholeFolder ? folder : glob, excludes);
  const line = `^${start}${regex}${isWholeFolder ? (excludes && !folder ? '.' : '') : '$'}`;
  return excludes && !isExact ? [] : [(excludes ? '-' : '+') + line];
}

/** On macOS and Windows, a name in the config finds its file in any case and in either Unicode form. */
function inAnySpelling(name: string): string {
  if (!/^[\w.@-]+$/.test(name)) return '[^/]*';
  return literal(name).replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);
}

const isWildcard = (name: string): boolean => /[*{]/.test(name);

/** A path and the folders above it. The shell's `*` alone would leave out names that begin with a dot. */
function shellPatterns(path: string): string[] {
  const all: string[] = [];
  let above = ['.'];
  for (const name of path.split('/')) {
    const choices = isWildcard(name) ? ['*', '.[!.]*', '..?*'] : [shellQuote(name)];
    above = above.flatMap((folder) => choices.map((choice) => `${folder}/${choice}`));
    all.push(...above);
  }
  return all;
}

/** `folder` is the config's folder, or a glob of `each`. */
function watchedIn({ when, files, sync, each }: Rule, folder: string): WatchedPaths {
  const places = [files, ...sync.map((copy) => copy.files)];
  const groups = [...(when ? [when] : []), ...places].map((paths) =>
    paths
      .members(folder)
      // What one package excludes, another may watch from outside.
      .filter(({ excludes }) => !(excludes && each && paths.climbs))
      .flatMap(linesFor),
  );
  const named = places
    .flatMap((paths) => paths.members(folder))
    .filter(({ excludes, glob }) => !excludes && !isGlob(glob))
    .map(({ anchor, glob }) => childOf(anchor, glob));
  return {
    groups: [...groups, named.map((path) => `+^${path.split('/').map(inAnySpelling).join('/')}/$`)],
    links: named.flatMap(shellPatterns),
  };
}

/** Undefined unless each pattern is simple and of a fixed depth, so that a path has one folder under it at most. */
function foldersOf({ each, folder }: Rule): string[] | undefined {
  const folders = each?.patterns(folder) ?? [folder];
  const isSimple = (glob: string): boolean => !glob.includes('**') && translate(glob).isExact;
  return !isGlob(folder) && folders.every(isSimple) ? folders : undefined;
}

/** Undefined if the staged paths alone cannot show that nothing is due. */
export function watchedPaths(rules: Rule[]): WatchedPaths | undefined {
  const parts: WatchedPaths[] = [];
  for (const rule of rules.filter(({ modes }) => modes.includes('hook'))) {
    const folders = foldersOf(rule);
    // A rule that counts from the branch point may be due whatever is staged.
    if (!folders || rule.namesFiles || rule.per === 'branch') return undefined;
    parts.push(...folders.map((folder) => watchedIn(rule, folder)));
  }
  // Lock files and other packages' manifests may hold a rule's copies and requirements.
  const followers = [...new Set(rules.flatMap(followerNames))].map(
    (name) => `+${name.split('*').map(literal).join('[^/]*')}/$`,
  );
  return {
    // A file that is named like a glob with braces matches that glob too.
    groups: [...parts.flatMap(({ groups }) => groups), [...followers, '+[{]']],
    links: [...new Set(parts.flatMap(({ links }) => links))],
  };
}

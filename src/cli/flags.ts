// Every flag, defined once, and the step from raw arguments to typed options.
import { parseArgs } from 'node:util';
import { NumbumpError } from '../core/basics/errors.ts';
import { didYouMean } from '../core/basics/suggest.ts';
import { fromCommandLine } from '../system/names.ts';
import type { Selection } from '../workflows/select-rules.ts';

interface Flag {
  /** The placeholder for its value, if it takes one. */
  value?: string;
  short?: string;
  repeats?: true;
  help: string;
}

export const FLAGS = {
  rule: { value: 'NAME', repeats: true, help: 'apply only this rule (repeatable)' },
  package: { value: 'NAME', repeats: true, help: 'apply only to this package, by name or folder (repeatable)' },
  unreleased: { help: 'bump the values whose watched files have commits since their last bump' },
  force: { help: 'make run bump from the current value, even if no file has changed (set always writes)' },
  base: { value: 'REF', help: 'use the changes since the merge base with REF, and go above the values in REF' },
  'no-stage': { help: 'write the numbers, but do not stage them' },
  stage: { help: 'stage the numbers' },
  commit: { help: "commit numbump's edits, and nothing else" },
  tag: { help: 'like --commit, and make the annotated tag v{version}' },
  message: { value: 'TEXT', short: 'm', help: 'the message of the commit and tag; it may contain {version}' },
  all: { help: 'use every number in the file' },
  key: { value: 'PATH', help: 'use the value at this path in JSON, YAML, TOML, XML, plist, INI, .properties or .env' },
  match: { value: 'REGEX', help: 'use each match: its group named n, else group 1, else the whole match' },
  marker: { value: 'TEXT', help: 'use the last number before TEXT on each line that contains TEXT' },
  preset: { value: 'NAME', help: 'treat the file as a known kind, such as npm' },
  rules: { value: 'FILE', help: 'read pairs of lines from FILE: a pattern, then an expression for the new text' },
  bump: { value: 'BUMP', help: 'a number to add, or a name: major, minor, patch, prerelease, conventional, calver...' },
  by: { value: 'N', help: 'add N, which may be negative or fractional' },
  to: { value: 'EXPR', help: "an expression for the new value, such as '$n * 2'" },
  format: { value: 'FORMAT', help: 'the format for calver, such as YYYY.0M.MICRO' },
  preid: { value: 'ID', help: 'the name of a prerelease, such as rc' },
  max: { value: 'VALUE', help: 'fail if a result would be above VALUE' },
  print: { help: 'print the new values, one per line, and nothing else' },
  daemon: { help: 'run the watcher in the background' },
  follow: { short: 'f', help: 'with logs: keep printing new lines' },
  yes: { short: 'y', help: 'take the defaults without asking' },
  after: { value: 'HOOK', help: 'called by a git hook: correct the commits that git has just made' },
  'dry-run': { short: 'n', help: 'write nothing; print a diff' },
  config: { value: 'FILE', help: 'use this config, not the nearest one' },
  json: { help: 'print the result as JSON' },
  quiet: { short: 'q', help: 'print errors only' },
  help: { short: 'h', help: 'show this help' },
  version: { help: 'show the version' },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

export type Options = {
  -readonly [Name in FlagName]?: (typeof FLAGS)[Name] extends { repeats: true }
    ? string[]
    : (typeof FLAGS)[Name] extends { value: string }
      ? string
      : boolean;
};

export interface Invocation {
  options: Options;
  operands: string[];
}

export const COMMON_FLAGS: readonly FlagName[] = ['config', 'json', 'quiet', 'help', 'version'];
export const CONFIG_RUN_FLAGS: readonly FlagName[] = ['rule', 'package', 'force', 'unreleased', 'base'];
export const LOCATOR_FLAGS: readonly FlagName[] = ['all', 'key', 'match', 'marker', 'preset'];
export const ONE_OFF_FLAGS: readonly FlagName[] = [...LOCATOR_FLAGS, 'rules', 'to', 'format', 'max'];
const PATH_FLAGS: readonly FlagName[] = ['config', 'rules', 'package'];

export const flagOf = (name: FlagName): Flag => FLAGS[name];
const isFlagName = (name: string): name is FlagName => Object.hasOwn(FLAGS, name);

/**
 * Parses the command line. Values stay text, because a library that turned `0.10` or `007` into a number would lose
 * digits.
 */
export function parseArguments(args: string[]): Invocation {
  const options: Record<string, string | string[] | boolean> = {};
  const operands: string[] = [];
  const definitions = Object.entries<Flag>(FLAGS).map(([name, { value, short }]) => [
    name,
    { type: value ? 'string' : 'boolean', ...(short && { short }) },
  ]);
  // Strict mode would refuse `--by -2`.
  for (const token of parseArgs({ args, options: Object.fromEntries(definitions), strict: false, tokens: true })
    .tokens) {
    if (token.kind === 'positional') operands.push(fromCommandLine(token.value));
    if (token.kind !== 'option') continue;
    const { name, rawName, value } = token;
    if (!isFlagName(name)) {
      const hint = didYouMean(
        rawName,
        Object.keys(FLAGS).map((known) => `--${known}`),
      );
      throw new NumbumpError(
        `unknown flag ${rawName}. ${hint.startsWith('Did') ? hint : 'See --help. A file whose name begins with "-" goes after "--"'}`,
      );
    }
    const flag = flagOf(name);
    const isNextFlag = !token.inlineValue && value?.startsWith('--') && isFlagName(value.slice(2));
    if (flag.value && (!value || isNextFlag))
      throw new NumbumpError(`${rawName} needs a value: ${rawName} ${flag.value}`);
    if (!flag.value && value !== undefined) throw new NumbumpError(`${rawName} takes no value`);
    if (flag.value && !flag.repeats && name in options) throw new NumbumpError(`${rawName} is given twice. Keep one`);
    const given = value && PATH_FLAGS.includes(name) ? fromCommandLine(value) : value;
    options[name] = flag.repeats ? [...((options[name] as string[]) ?? []), given as string] : (given ?? true);
  }
  return { options, operands };
}

export const selectionOf = (options: Options): Selection => ({ rules: options.rule, packages: options.package });

export function refuseFlags(options: Options, names: readonly FlagName[], why: string): void {
  const given = names.find((name) => options[name] !== undefined);
  if (given) throw new NumbumpError(`--${given} ${why}`);
}

/** Some flags are for the config's rules, and some for named files. `usage` is what goes before a file's name. */
export function checkFlagsMatchOperands(options: Options, files: string[], usage: string): void {
  const why = "is for the config's rules, which are not used when files are named. Leave out the flag or the files";
  if (files.length) refuseFlags(options, CONFIG_RUN_FLAGS, why);
  else refuseFlags(options, ONE_OFF_FLAGS, `needs a file to work on: numbump ${usage} FILE`);
}

export function refuseContradictions(options: Options): void {
  if (options.stage) refuseFlags(options, ['no-stage'], 'contradicts --stage. Keep one');
  if (options.force)
    refuseFlags(options, ['base'], 'has no effect with --force, which bumps from the current value. Keep one');
  if (options.unreleased) refuseFlags(options, ['force', 'base'], 'and --unreleased both say what to bump. Keep one');
  if (options.json) refuseFlags(options, ['print'], 'and --json both say what to print. Keep one');
  if (options['no-stage']) refuseFlags(options, ['commit', 'tag'], 'contradicts --no-stage. Keep one');
  if (!options.commit && !options.tag) refuseFlags(options, ['message'], 'needs --commit or --tag. Add one of them');
}

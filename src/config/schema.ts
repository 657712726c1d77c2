// The config's shape, defined once. Validation runs on it, and config/schema.json is generated from it.
import * as v from 'valibot';
import { PRESET_NAMES } from '../core/ecosystems/index.ts';

const described = <T extends v.GenericSchema>(schema: T, text: string) =>
  v.optional(v.pipe(schema, v.description<v.InferOutput<T>, string>(text)));

const text = v.pipe(v.string('text'), v.minLength(1, 'text that is not empty'));
const textOrNumber = v.union([text, v.number()], 'text or a number');
const oneOrMore = <T extends v.GenericSchema>(item: T, what: string) =>
  v.union(
    [item, v.pipe(v.array(item), v.minLength(1, `${what}, or a list of at least one`))],
    `${what}, or a list of them`,
  );
const globs = oneOrMore(text, 'a path or glob');

const locators = {
  key: described(text, 'A path in JSON, YAML, TOML, XML, plist, INI, .properties or .env, such as a.b[0].c.'),
  match: described(text, 'A regular expression. The value is the group named n, else group 1, else the whole match.'),
  marker: described(
    text,
    'A text that marks lines. The value is the last version or number before it on each such line.',
  ),
  preset: described(v.picklist(PRESET_NAMES), 'A known kind of file. Not needed where the file has its usual name.'),
};

const place = {
  files: v.pipe(
    globs,
    v.description('The files that contain the number: a path, a glob or a list, relative to the config.'),
  ),
  ...locators,
  all: described(v.boolean('true or false'), 'Every number in the file.'),
};

export const CopySchema = v.strictObject(
  { ...place, to: described(textOrNumber, 'An expression for the copy, in which $n is the new value.') },
  'a map with "files"',
);

const start = 'a number to start again from, such as 1';

export const RestartSchema = v.strictObject(
  {
    at: v.pipe(
      v.union([v.pipe(v.string(start), v.regex(/^\d[\d.]*$/, start)), v.pipe(v.number(), v.minValue(0, start))], start),
      v.description('The value that the counter starts again from.'),
    ),
    ...locators,
  },
  'a map with "at" and one of key, match, marker and preset',
);

export const RuleSchema = v.strictObject(
  {
    name: described(text, 'A label for output and for --rule.'),
    when: described(
      globs,
      'Globs whose change triggers the rule; ! excludes. By default, a change to one of the files bumps the number in that file. In a path, {file} means the file that a value refers to.',
    ),
    each: described(globs, 'A folder glob. The rule applies to each folder on its own, with paths relative to it.'),
    ...place,
    rulesFile: described(
      text,
      'A file of lines in pairs: a regular expression, then an expression for its whole match.',
    ),
    bump: described(
      textOrNumber,
      'next (default), a number to add, major, minor, patch, premajor, preminor, prepatch, prerelease, release, build, conventional, serial or calver.',
    ),
    to: described(textOrNumber, 'An expression for the new value, such as $n * 2.'),
    format: described(text, 'The format for calver, such as YYYY.0M.MICRO.'),
    preid: described(text, 'The name of a prerelease, such as rc.'),
    max: described(textOrNumber, 'The highest value allowed. A bump above it is an error.'),
    restart: described(
      RestartSchema,
      'Resets the counter when another text in the same file changes, such as an upstream version.',
    ),
    cascade: described(
      v.boolean('true or false'),
      "Whether other rules' numbers, copies and rewritten requirements count as changes. Default: false.",
    ),
    sync: described(
      v.array(v.union([CopySchema, text], 'a path, or a map with "files"'), 'a list of places'),
      'Other places that are set to the value whenever it changes. A path alone means every place where that file has the value.',
    ),
    dependents: described(
      v.picklist(['needed', 'all', 'none']),
      'Which requirements on the package in this repository are rewritten. Default: needed, those that do not allow the new version.',
    ),
    tag: described(text, 'The name of the tag that --tag makes, with {version} and {name}. Default: v{version}.'),
    changelog: described(text, 'A changelog whose Unreleased entries --tag puts under the version.'),
    per: described(v.picklist(['commit', 'branch', 'save']), 'How often the value goes up. Default: commit.'),
    modes: described(
      oneOrMore(v.picklist(['hook', 'watch', 'run']), 'hook, watch or run'),
      'Where the rule applies. Default: everywhere.',
    ),
    branches: described(globs, 'Branch globs on which the rule is active. Default: all.'),
  },
  'a map with "files"',
);

const milliseconds = 'a number of milliseconds from 0 to 60000';

export const ConfigSchema = v.strictObject(
  {
    $schema: v.optional(text),
    version: described(v.literal(1, '1. For a later format, update numbump'), 'The format of this config. Default: 1.'),
    rules: v.pipe(
      v.array(RuleSchema, 'a list of rules'),
      v.description('When these files change, that number goes up.'),
    ),
    base: described(text, 'The main branch. Default: origin/HEAD, else main, else master.'),
    stage: described(v.boolean('true or false'), 'Whether run and watch stage the numbers. Default: true.'),
    renumber: described(
      v.boolean('true or false'),
      'Whether the commits that a merge, rebase or the like makes are corrected. Default: true.',
    ),
    debounce: described(
      v.pipe(v.number(milliseconds), v.minValue(0, milliseconds), v.maxValue(60_000, milliseconds)),
      'How long the watcher waits for a save to end, in milliseconds. Default: 50.',
    ),
  },
  'a map with "rules"',
);

export type ConfigData = v.InferOutput<typeof ConfigSchema>;
export type RuleData = v.InferOutput<typeof RuleSchema>;

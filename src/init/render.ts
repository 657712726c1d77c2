// The text of a first config.
import { childOf, nameOf } from '../core/glob.ts';
import { groupBy } from '../core/remember.ts';
import type { Locating } from './places/place.ts';
import type { ChosenPlace, Findings, LeftOut, Proposal } from './proposal.ts';

const DOCS_AND_TESTS = [
  '!**/*.{md,rst,adoc}',
  '!**/{README,CHANGELOG,LICENSE}{,.txt}',
  '!**/{doc,docs,test,tests,__tests__,spec}/**',
  '!**/*{Test,Tests,_test}/**',
  '!**/*{.test,.spec,_test}.*',
  '!**/{test_*,conftest}.py',
];
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Cs}\ufeff]/gu;
const MAX_PATHS_NAMED = 6;
const MAX_LIST_WIDTH = 90;

const escaped = (text: string): string =>
  text.replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

function scalar(text: string): string {
  if (/^[A-Za-z][\w./-]*$/.test(text) && !/^(true|false|null)$/i.test(text)) return text;
  // Between single quotes a pattern reads as it is.
  return /["\\]/.test(text) && escaped(text) === text
    ? `'${text.replaceAll("'", "''")}'`
    : escaped(JSON.stringify(text));
}

export const asGlob = (path: string): string => (/[*?[{]|^!/.test(path) ? path.replace(/[*?[\]{}!]/g, '\\$&') : path);

const comment = (text: string): string => `# ${escaped(text)}`;
const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const listItem = ([first, ...rest]: string[]): string[] => [`- ${first}`, ...indented(rest)];

function listField(name: string, items: string[]): string[] {
  const inline = items.length === 1 ? scalar(items[0]) : `[${items.map(scalar).join(', ')}]`;
  if (items.length === 1 || inline.length <= MAX_LIST_WIDTH) return [`${name}: ${inline}`];
  return [`${name}:`, ...items.map((item) => `  - ${scalar(item)}`)];
}

const fieldLines = (fields: Locating & { to?: string; tag?: string }): string[] =>
  Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${scalar(value)}`));

function copyLines(copies: ChosenPlace[]): string[] {
  return [...groupBy(copies, ({ place, to, why }) => JSON.stringify([place.locating, to, why])).values()].flatMap(
    (alike) => {
      const [{ place, to, why }] = alike;
      const files = listField(
        'files',
        alike.map((copy) => asGlob(copy.place.path)),
      );
      return [comment(why), ...listItem([...files, ...fieldLines({ ...place.locating, to })])];
    },
  );
}

function ruleLines(proposal: Proposal, name: string): string[] {
  const { each, watches, homes, copies, step, tag } = proposal;
  const files = each ? [nameOf(homes[0].path)] : homes.map(({ path }) => asGlob(path));
  const when = [childOf(asGlob(watches ?? ''), '**'), ...DOCS_AND_TESTS].map((glob) => `  - ${scalar(glob)}`);
  return listItem([
    `name: ${scalar(name)}`,
    comment(proposal.why),
    ...(each ? listField('each', each) : []),
    ...listField('files', files),
    ...fieldLines({ ...homes[0].locating, tag }),
    ...(step ? [`bump: ${step}`] : []),
    ...(proposal.raisesAllDependents ? ['dependents: all # the requirements on it were raised with each release'] : []),
    ...(copies.length ? ['sync:', ...indented(copyLines(copies))] : []),
    ...(watches === undefined
      ? [comment('a change to a file bumps its own number')]
      : ['when: # any change but to docs and tests', ...when]),
  ]);
}

/** One line for each reason. */
export function describeLeftOut(leftOut: LeftOut[]): string[] {
  return [...groupBy(leftOut, ({ why }) => why).values()].map((alike) => {
    const paths = [...new Set(alike.map(({ path }) => path))];
    const more = paths.length > MAX_PATHS_NAMED ? ` and ${paths.length - MAX_PATHS_NAMED} more` : '';
    return `${paths.slice(0, MAX_PATHS_NAMED).join(', ')}${more}: ${alike[0].why}`;
  });
}

export function renderConfig({ proposals, leftOut }: Findings, schema: string): string {
  const names = proposals.map(({ name }) => name);
  const uniqueName = (name: string, index: number): string =>
    names.indexOf(name) === index ? name : `${name}-${index + 1}`;
  return [
    `# yaml-language-server: $schema=${encodeURI(schema)}`,
    '# When these files change, that number goes up. "numbump status" shows what each rule finds.',
    'rules:',
    ...indented(proposals.flatMap((proposal, index) => ruleLines(proposal, uniqueName(proposal.name, index)))),
    ...(proposals.at(-1)?.step ? [] : ['    # bump: minor # by default the last number goes up by one']),
    '    # per: branch # once for a whole branch, not once a commit',
    ...(leftOut.length
      ? ['', comment('Left out:'), ...describeLeftOut(leftOut).map((line) => comment(`- ${line}`))]
      : []),
    '',
  ].join('\n');
}

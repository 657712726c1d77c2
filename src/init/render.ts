// The text of a first config.
import { groupBy } from '../core/basics/remember.ts';
import { usualWhen } from './everyday/when.ts';
import { asGlob } from './paths.ts';
import type { FoundPlace, Locating } from './places/place.ts';
import { type ChosenPlace, type Findings, type LeftOut, ONLY_IN_RELEASES, type Proposal } from './proposal.ts';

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

const comment = (text: string): string => `# ${escaped(text)}`;
const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const listItem = ([first, ...rest]: string[]): string[] => [`- ${first}`, ...indented(rest)];

/** A long list is wrapped, so that the config fits on a screen. */
function listField(name: string, items: string[]): string[] {
  const scalars = [...new Set(items)].map(scalar);
  const inline = scalars.length === 1 ? scalars[0] : `[${scalars.join(', ')}]`;
  if (scalars.length === 1 || inline.length <= MAX_LIST_WIDTH) return [`${name}: ${inline}`];
  const lines = [''];
  for (const item of scalars) {
    if (lines.at(-1) && `${lines.at(-1)}${item}`.length > MAX_LIST_WIDTH) lines.push('');
    lines[lines.length - 1] += `${item}, `;
  }
  const last = lines.length - 1;
  return lines.map(
    (line, at) => (at ? ' '.repeat(name.length + 3) : `${name}: [`) + line.replace(/, $/, at === last ? ']' : ','),
  );
}

const globsOf = ({ globs, path }: FoundPlace): string[] => globs ?? [asGlob(path)];

const fieldLines = (fields: Locating & { to?: string; tag?: string }): string[] =>
  Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${scalar(value)}`));

function copyLines(copies: ChosenPlace[]): string[] {
  return [...groupBy(copies, ({ place, to, why }) => JSON.stringify([place.locating, to, why])).values()].flatMap(
    (alike) => {
      const [{ place, to, why }] = alike;
      const files = listField(
        'files',
        alike.flatMap((copy) => globsOf(copy.place)),
      );
      return [comment(why), ...listItem([...files, ...fieldLines({ ...place.locating, to })])];
    },
  );
}

/** Why a rule is there, with what everyday commits say for it. */
export function reasonFor({ why, score, when }: Proposal): string {
  if (!score?.bumps || score.bumps * 4 < score.misses || when === ONLY_IN_RELEASES) return why;
  return `${why}; it went up with ${score.bumps} of the last ${score.bumps + score.misses} changes`;
}

function whenLines({ when, watches, homes, each }: Proposal, name: string): string[] {
  if (when === ONLY_IN_RELEASES)
    return [`when: "!**" ${comment(`only in releases: numbump run --force --rule ${name}`)}`];
  if (when) return listField('when', when);
  if (watches === undefined) return [];
  return [
    comment('any change, except to docs, tests and dot files'),
    ...listField('when', usualWhen(watches, each ? '' : homes[0].path)),
  ];
}

function ruleLines(proposal: Proposal, name: string): string[] {
  const { each, homes, copies, step, tag, restart } = proposal;
  const { at, ...upstream } = restart ?? {};
  return listItem([
    `name: ${scalar(name)}`,
    comment(reasonFor(proposal)),
    ...(each ? listField('each', each) : []),
    ...listField('files', homes.flatMap(globsOf)),
    ...fieldLines({ ...homes[0].locating, tag }),
    ...(step ? [`bump: ${step}`] : []),
    ...(restart ? [`restart: {at: ${at}, ${fieldLines(upstream)}}`] : []),
    ...(proposal.raisesAllDependents ? ['dependents: all # the requirements on it were raised with each release'] : []),
    ...(copies.length ? ['sync:', ...indented(copyLines(copies))] : []),
    ...whenLines(proposal, name),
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

export function renderConfig({ proposals, leftOut }: Findings, schema = ''): string {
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

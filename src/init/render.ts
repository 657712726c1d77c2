// The text of a first config.
import { childOf } from '../core/glob.ts';
import type { Proposal } from './detect.ts';

const DOCS_AND_TESTS = [
  '!**/*.{md,rst,adoc}',
  '!**/{README,CHANGELOG,LICENSE}{,.txt}',
  '!**/{doc,docs,test,tests,__tests__,spec}/**',
  '!**/*{Test,Tests,_test}/**',
  '!**/*{.test,.spec,_test}.*',
  '!**/{test_*,conftest}.py',
];

const scalar = (text: string): string =>
  /^[A-Za-z][\w./-]*$/.test(text) && !/^(true|false|null)$/i.test(text) ? text : JSON.stringify(text);
const list = (items: string[]): string => (items.length === 1 ? scalar(items[0]) : `[${items.map(scalar).join(', ')}]`);
const asGlob = (path: string): string => (/[*?[{]|^!/.test(path) ? path.replace(/[*?[\]{}!]/g, '\\$&') : path);

function ruleLines({ each, watches, files, modules }: Proposal, name: string): string[] {
  const when = watches === undefined ? [] : [childOf(asGlob(watches), '**'), ...DOCS_AND_TESTS];
  return [
    `  - name: ${scalar(name)}`,
    ...(each ? [`    each: ${list(each)} # every package has a version of its own`] : []),
    `    files: ${list(files.map(asGlob))}${when.length ? '' : ' # a change to a file bumps its own number'}`,
    ...(when.length
      ? ['    when: # any change but to docs and tests', ...when.map((glob) => `      - ${scalar(glob)}`)]
      : []),
    ...(modules?.files.length
      ? [
          '    sync: # the modules name their parent by its version',
          `      - files: ${list(modules.files.map(asGlob))}`,
          `        key: ${modules.key}`,
        ]
      : []),
  ];
}

export function renderConfig(proposals: Proposal[], schema: string): string {
  const names = proposals.map(({ name }) => name);
  const uniqueName = (name: string, index: number): string =>
    names.indexOf(name) === index ? name : `${name}-${index + 1}`;
  return [
    `# yaml-language-server: $schema=${encodeURI(schema)}`,
    '# When these files change, that number goes up. "numbump status" shows what each rule finds.',
    'rules:',
    ...proposals.flatMap((proposal, index) => ruleLines(proposal, uniqueName(proposal.name, index))),
    '    # bump: minor # by default the last number goes up by one',
    '    # per: branch # once for a whole branch, not once a commit',
    '',
  ].join('\n');
}

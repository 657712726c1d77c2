// What the docs show is what the product does.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/command-table.ts';
import { FLAGS } from '../../src/cli/flags.ts';
import { ConfigSchema, RuleSchema } from '../../src/config/schema.ts';
import { PRESET_NAMES } from '../../src/core/ecosystems/index.ts';
import { PROJECT, sandbox } from '../support/index.ts';
import { blocks, page } from '../support/pages.ts';

/** The files of a diff block, without the lines that begin with a mark. */
function filesWithout(mark, diff) {
  const files = diff
    .split(/^--- /m)
    .slice(1)
    .map((part) => part.trimEnd().split('\n'));
  return Object.fromEntries(
    files.map(([name, ...lines]) => [
      name,
      lines.flatMap((line) => (line[0] === mark ? [] : `${line.slice(1)}\n`)).join(''),
    ]),
  );
}

const RECIPES = page('docs/recipes.md')
  .split(/^## /m)
  .slice(1)
  .map((text) => [text.split('\n')[0], text]);

test.each(RECIPES)('recipe: %s', (_, text) => {
  const diff = blocks(text, 'diff')[0];
  const changed = /A commit that changes `(.+?)`/.exec(text)[1];
  const box = sandbox({ '.numbumprc': blocks(text, 'yaml')[0], ...filesWithout('+', diff) }).repo();
  box.env.SOURCE_DATE_EPOCH = String(Date.UTC(2025, 2, 10, 12) / 1000);
  box.hook().edit(changed).sh('git add -A; git commit -qm change; numbump check');
  for (const [name, content] of Object.entries(filesWithout('-', diff)))
    expect(box.head(name).replace(/edit x\n$/, '')).toBe(content);
});

test.each([
  [
    'commands.md',
    [...Object.keys(COMMANDS).map((name) => `numbump ${name}`), ...Object.keys(FLAGS).map((name) => `--${name}`)],
  ],
  ['config.md', [...Object.keys(ConfigSchema.entries), ...Object.keys(RuleSchema.entries)]],
  ['ecosystems.md', PRESET_NAMES],
])('%s names all that there is', (name, words) => {
  expect(words.filter((word) => !page(`docs/${name}`).includes(`\`${word}`))).toEqual([]);
});

test('the demo runs', () => {
  expect(sandbox().must(process.execPath, [join(PROJECT, 'scripts/demo.js')])).toMatch(
    /\+ {2}"build": 42[\s\S]*42 → 43/,
  );
});

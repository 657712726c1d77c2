import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonSchema } from '../../src/config/json-schema.ts';
import { loadConfig } from '../../src/config/load.ts';
import { PROJECT, sandbox } from '../support/index.ts';

const RULE = { name: 'é', when: 'src/**', files: 'BUILD' };
const JSON_TEXT = JSON.stringify({ rules: [RULE] });

function repository(files) {
  const box = sandbox(files);
  box.git('init', '-q');
  return box;
}

test('config/schema.json is what the definition gives ("npm run schema" rewrites it)', () => {
  expect(JSON.parse(readFileSync(join(PROJECT, 'config/schema.json'), 'utf8'))).toEqual(jsonSchema());
});

test('the example loads', async () => {
  const { rules } = await loadConfig(
    repository({ '.numbumprc': readFileSync(join(PROJECT, '.numbumprc.example')) }).cwd,
  );
  expect(rules.map(({ label }) => label)).toEqual(['build', 'packages', 'dns', 'assets', 'recipe']);
});

test.each([
  ['.numbumprc', `// comment\n${JSON_TEXT}`],
  ['.numbumprc', '{rules: [{name: é, when: "src/**", files: BUILD}]}'],
  ['.numbumprc', Buffer.from('\ufeffrules:\r\n- name: é\r\n  when: src/**\r\n  files: BUILD\r\n', 'utf16le')],
  ['.numbumprc.yml', Buffer.from('---\nrules:\r- {name: é, when: "src/**", files: BUILD}\r', 'latin1')],
  ['.numbumprc.yaml', 'rules:\n- <<: &shared {name: other, when: "src/**"}\n  name: é\n  files: BUILD\n'],
  ['.numbumprc.json', `\ufeff${JSON_TEXT}`],
  ['package.json', `{"devDependencies": {"numbump": "1"}, "numbump": ${JSON_TEXT}}`],
])('form %# (%s) is found from a subfolder', async (name, content) => {
  const box = repository({ [name]: content, 'a/package.json': '{"devDependencies": {"numbump": "1"}}', 'a/b/c': '' });
  expect((await loadConfig(box.path('a/b'))).data).toEqual({ rules: [RULE] });
});

test('the search stops at the root of the repository', async () => {
  await expect(loadConfig(repository({ '../.numbumprc': JSON_TEXT }).cwd)).rejects.toThrow(/no config/);
});

test('a no-break space may stand in a comment, in quotes and between words', async () => {
  const text = '# note:\u00a0\nrules:\n- files: "a:\u00a0b"\n  name: my\u00a0rule\n';
  const { data } = await loadConfig(repository({ '.numbumprc': text }).cwd);
  expect(data.rules).toEqual([{ files: 'a:\u00a0b', name: 'my\u00a0rule' }]);
});

test('numbers keep the digits that they were written with', async () => {
  const { rules } = await loadConfig(repository({ '.numbumprc': 'rules: [{files: a, bump: 0.10, max: 1.10}]' }).cwd);
  expect(rules[0].recipe).toMatchObject({ bump: '0.10', max: '1.10' });
});

test.each([
  ['wehn: a', /:3: unknown key "wehn"\. Did you mean "when"\?/],
  ['preset: nmp', /:3: .*Did you mean "npm"\?/],
  ['per: comit', /:3: .*Did you mean "commit"\?/],
  ['modes: [hook, wacth]', /:3: .*Did you mean "watch"\?/],
  ['bump: pach', /:3: .*Did you mean "patch"\?/],
  ['sync:\n  - files: b\n    mtach: c', /:5: .*Did you mean "match"\?/],
  ['sync:\n  - key: b', /:4: "files" is missing/],
  ['key: a\n  match: b', /:4: "key" and "match" both say/],
  ['bump: 1\n  to: 2', /:4: "bump" and "to" both say/],
  ['format: YY', /:3: a format is for calver/],
  ['match: "("', /:3: .*not a valid regular expression/],
  ['to: 1 + system(1)', /:3: column 5 of the expression/],
  ['files: b', /:3: "files" is given twice/],
  ['when: *.md', /:3: .*quotes around a glob/],
  ['when:\n  - a\n  - !docs/**', /:\d: .*quotes/],
  ['when: ../a', /:3: .*outside the work tree/],
  ['when: /etc/a', /:3: .*outside the work tree/],
  ['rulesFile: ../rules', /:3: .*outside the work tree/],
  ['rulesFile: link', /link: this leads outside the work tree/],
  ['sync: [{files: a/../.GIT/config}]', /:3: .*inside \.git/],
  ['when: a\n\u00a0\u00a0key: b', /:4: .*no-break space \(U\+00A0\)/],
  ['when: src/**\u00a0', /:3: .*no-break space/],
  ['when:\u2003src', /:3: .*U\+2003/],
  ['sync: [[a]]', /:3: each item of "sync" must be a path, or a map/],
  ['bump: 2.0.0', /:3: .*numbump set/],
  ['all: maybe', /:3: "all" must be true or false/],
  ['name: a\nversion: 2', /:4: .*later format, update numbump/],
])('%j is refused', async (line, message) => {
  const box = repository({ '.numbumprc': `rules:\n- files: a\n  ${line}\n`, '../rules': '1\n2' });
  symlinkSync('../rules', box.path('link'));
  await expect(loadConfig(box.cwd)).rejects.toThrow(message);
});

test('aliases cannot blow a config up', async () => {
  const levels = Array.from({ length: 30 }, (_, i) => `l${i + 1}: &l${i + 1} [*l${i}, *l${i}]`);
  await expect(loadConfig(repository({ '.numbumprc': `l0: &l0 x\n${levels.join('\n')}` }).cwd)).rejects.toThrow(
    /size limit/,
  );
});

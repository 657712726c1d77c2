import { expect, test } from 'vitest';
import * as library from '../../dist/index.js';
import { sandbox } from '../support/index.ts';

const { apply, bump, loadConfig, NumbumpError, plan } = library;

test('the exports are these and no more', () => {
  expect(Object.keys(library).sort()).toEqual(['NumbumpError', 'apply', 'bump', 'loadConfig', 'plan']);
  expect([bump('41'), bump('1.2.3', 'minor'), bump('0.1', 0.2), bump('4', { to: '$n * 2' })]).toEqual([
    '42',
    '1.3.0',
    '0.3',
    '8',
  ]);
  expect(() => bump('none')).toThrow(NumbumpError);
});

test('a plan writes nothing until it is applied, and can be undone', async () => {
  const box = sandbox().repo().edit();
  const config = await loadConfig({ cwd: box.path('src') });
  const planned = await plan(config, { bump: 2 });
  expect([config.root, planned.changes, box.read('BUILD')]).toEqual([
    box.cwd,
    [{ rule: 'rule 1', file: 'BUILD', line: 1, from: '5', to: '7' }],
    '5\n',
  ]);
  await apply(planned);
  expect([box.read('BUILD'), box.staged('BUILD')]).toEqual(['7\n', '7\n']);
  box.numbump('undo');
  expect(box.status()).toBe(' M src/a.txt\n');
});

test.each([
  ['file', 'echo 9 >BUILD', '9\n', '5\n'],
  ['index', 'echo 9 >BUILD; git add BUILD; echo 5 >BUILD', '5\n', '9\n'],
  ['file, to the planned value,', 'echo 6 >BUILD', '6\n', '5\n'],
])('a plan is refused if the %s has changed since', async (_, script, onDisk, staged) => {
  const box = sandbox().repo().edit();
  const planned = await plan(await loadConfig({ cwd: box.cwd }));
  box.sh(script);
  await expect(apply(planned)).rejects.toThrow(/changed while/);
  expect([box.read('BUILD'), box.staged('BUILD')]).toEqual([onDisk, staged]);
});

// git's writes are no saves, also where the index stays as it was or the order of events is not known.
import { describe, expect, test } from 'vitest';
import { BINARY, sandbox } from '../support/index.ts';

const RULES = ['{when: "src/**", files: BUILD, per: save}', '{name: probe, when: probe/in, files: probe/N, per: save}'];

describe.each([
  ['events', {}],
  ['polling', { CHOKIDAR_USEPOLLING: '1' }],
])('with %s', (_, env) => {
  test('only what the user writes is counted', async () => {
    const box = sandbox({ 'probe/in': '', 'probe/N': '0', 'src/gone': 'g\n' }).repo(...RULES);
    box.sh(`git config core.lockfilePid true; git checkout -qb other; git rm -q src/gone; mkdir -p src/new/deep
      echo o | tee src/new/deep/o >>src/a.txt; git add -A; git commit -qm o; git checkout -q main`);
    const watcher = box.start(BINARY, ['watch', '--no-stage'], { env });
    await expect.poll(() => watcher.output).toContain('watching');
    const bumps = () => watcher.output.split('(probe)').length;
    const buildAfter = async (script) => {
      box.sh(script);
      for (const next of [bumps() + 1, bumps() + 2]) {
        box.edit('probe/in');
        await expect.poll(bumps).toBe(next);
      }
      return box.read('BUILD');
    };
    for (const script of [
      'git restore --source other src',
      'git restore src',
      'git checkout -qf other',
      'git checkout -q main',
      'git checkout -q other -- src',
    ])
      expect([script, await buildAfter(script)]).toEqual([script, '5\n']);
    expect(await buildAfter('touch .git/index.lock; echo mine >src/b; rm .git/index.lock')).toBe('6\n');
    expect(await buildAfter('echo mine too >>src/a.txt')).toBe('7\n');
  });
});

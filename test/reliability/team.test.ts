// "Only up", under random work in two or three clones. SEQUENCES=2000 runs the long form, and SEED varies it.
import { cpSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BINARY, sandbox } from '../support/index.ts';
import {
  addRemotes,
  brokenPromises,
  butForNumbers,
  CLONES,
  FILES,
  RULE,
  readHistory,
  scriptFor,
  sequences,
} from './team.ts';

const SEQUENCES = Number(process.env.SEQUENCES ?? 10);
const WORLDS = ['with', 'without'];

function makeWorlds() {
  const box = sandbox(FILES).repo(RULE);
  box.sh('rm -r .git/hooks; numbump install; git add -A; git commit -qm install');
  for (const [world, clone] of WORLDS.flatMap((name) => CLONES.map((who) => [name, who]))) {
    const cwd = box.path(`../pristine/${world}/${clone}`);
    cpSync(box.cwd, cwd, { recursive: true });
    addRemotes(cwd, clone);
    box.sh(
      `for other in ${CLONES.filter((other) => other !== clone).join(' ')}; do git update-ref refs/remotes/$other/main HEAD; done`,
      { cwd },
    );
    if (world === 'without') box.sh('rm -r .git/hooks; git config --unset merge.numbump.driver', { cwd });
  }
  return box;
}

/** Runs a step's script, with a real watcher around the save if it has one. */
async function take(box, cwd, script, env) {
  const run = (text) => box.sh(`{ ${text}\n} >&2; git status --porcelain`, { cwd, env });
  const save = /echo \w+ >src\/\w+; SAVED;/.exec(script)?.[0];
  if (!save || cwd.includes('without')) return run(script.replace('SAVED;', ''));
  // A step that does not apply makes no save.
  if (!box.sh(script.replace(/echo \w+ >src.*?(; fi)?$/, 'echo applies$1'), { cwd }).includes('applies')) return '';
  const watcher = box.start(BINARY, ['watch'], { cwd });
  await expect.poll(() => watcher.output).toContain('watching');
  box.sh(save.replace('SAVED;', ''), { cwd });
  await expect.poll(() => watcher.output).toContain('→');
  const status = run(script.replace(save, ''));
  watcher.kill();
  await watcher.exited;
  return status;
}

test('each commit is one step above its parents, and no other byte differs from a history without numbump', {
  timeout: SEQUENCES * 60_000,
}, async () => {
  const box = makeWorlds();
  let corrections = 0;
  await fc.assert(
    fc.asyncProperty(sequences, async (steps) => {
      rmSync(box.path('../worlds'), { recursive: true, force: true });
      cpSync(box.path('../pristine'), box.path('../worlds'), { recursive: true });
      for (const [index, step] of steps.entries()) {
        const date = `@${1_700_000_000 + index * 60} +0000`;
        const histories = [];
        for (const cwd of WORLDS.map((world) => box.path(`../worlds/${world}/${step.clone}`))) {
          const status = await take(box, cwd, scriptFor(step, index), {
            GIT_AUTHOR_DATE: date,
            GIT_COMMITTER_DATE: date,
          });
          expect(status, `status after step ${index}`).toBe('');
          histories.push(readHistory(box, cwd));
        }
        expect(brokenPromises(histories[0]), `after step ${index}`).toEqual([]);
        expect(butForNumbers(histories[0]), `after step ${index}`).toEqual(butForNumbers(histories[1]));
      }
      corrections += box.sh('cat ../worlds/with/*/.git/logs/HEAD').split('numbump: renumber').length - 1;
    }),
    // Shrinking on real repositories would take many minutes, and the failure names its step.
    { numRuns: SEQUENCES, endOnFailure: true },
  );
  expect(corrections).toBeGreaterThan(0);
});

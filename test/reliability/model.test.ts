// Random sequences of everyday git on a real repository. SEQUENCES=1000 runs the long form, and SEED varies it.
import { cpSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';
import { CONFIG, FIRST, Model, render, sequences, takeStep } from './model.ts';

const SEQUENCES = Number(process.env.SEQUENCES ?? 12);
const FILES = Object.keys(render(FIRST));
const BLOBS = ['HEAD', ''].flatMap((tree) => FILES.map((name) => `${tree}:${name}`));
const SHOW_ALL = `for name in ${BLOBS.join(' ')}; do git cat-file blob $name; done; cat ${FILES.join(' ')}; git ls-files -o`;

test('after every step, the commit, the index and the work tree are what the model says', {
  timeout: SEQUENCES * 60_000,
}, () => {
  const box = sandbox({ ...render(FIRST), '.numbumprc': CONFIG }).repo();
  box.sh('numbump install; git add -A; git commit -qm install; git branch topic');
  cpSync(box.cwd, box.path('../pristine'), { recursive: true });
  const taken = new Set();
  fc.assert(
    fc.property(sequences, (names) => {
      rmSync(box.cwd, { recursive: true });
      cpSync(box.path('../pristine'), box.cwd, { recursive: true });
      const model = new Model();
      for (const name of names) {
        const script = takeStep(model, name);
        if (!script) continue;
        taken.add(name);
        const shown = box.sh(`{ ${script}; } >&2; ${SHOW_ALL}`);
        expect(shown, `after ${name}`).toBe(
          [model.head, model.index, model.work].flatMap((state) => Object.values(render(state))).join(''),
        );
      }
    }),
    // Shrinking on real repositories would take many minutes, and the failure names its step.
    { numRuns: SEQUENCES, endOnFailure: true },
  );
  expect([...taken]).toEqual(expect.arrayContaining(['commitPath', 'amend', 'pop', 'merge', 'rebase']));
});

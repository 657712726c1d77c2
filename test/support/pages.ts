// Reads the README and the docs, for the tests that do what those pages say.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { PROJECT } from './sandbox.js';

/** The text of a page, by its path from the project's root. */
export const page = (path) => readFileSync(join(PROJECT, path), 'utf8');

/** The code blocks of one language in a text, without their fences. */
export const blocks = (text, language) =>
  text
    .split(`\`\`\`${language}\n`)
    .slice(1)
    .map((rest) => rest.split('```')[0]);

const withoutIds = (text) => text.replace(/process \d+/g, 'process ID').replace(/\b[\da-f]{7,10}\b/g, 'COMMIT');

/** Runs commands and returns all that they print. A `cd` holds for later commands too. */
function type(box, commands) {
  const output = box.sh(`exec 2>&1\n${commands}\npwd > "$HOME/folder"`);
  box.cd(box.read(join(box.home, 'folder')).trimEnd());
  return withoutIds(output);
}

/**
 * Runs a text's `sh` blocks, which must print nothing, and its `console` blocks, which must print what they show.
 * Output may differ in ids, and a first line "…" stands for lines that are left out. Where a reader sleeps, this polls.
 */
export async function follow(box, text) {
  for (const [, language, block] of text.matchAll(/```(sh|console)\n(.*?)```/gs)) {
    const steps =
      language === 'sh'
        ? [[block, '']]
        : block
            .split(/^\$ /m)
            .slice(1)
            .map((step) => step.split(/\n(.*)/s));
    for (const [command, shown] of steps) {
      const [, sleep, rest] = /^(sleep \d+ && )?(.*)/s.exec(command);
      const ending = withoutIds(shown).replace(/^…\n/, '');
      const print = () => (shown.startsWith('…') ? type(box, rest).slice(-ending.length) : type(box, rest));
      if (sleep) await expect.poll(print, { message: command }).toBe(ending);
      else expect(print(), command).toBe(ending);
    }
  }
}

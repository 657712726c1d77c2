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
 * Runs the commands of a `console` block, and expects the output that it shows. Ids may differ, and a first line "…"
 * stands for lines that are left out. Where a reader sleeps, this polls.
 */
export async function followBlock(box, block) {
  for (const step of block.split(/^\$ /m).slice(1)) {
    const [, sleep, command, isCut, shown] = /^(sleep \d+ && )?(.*?)\n(…\n)?(.*)/s.exec(step);
    const expected = withoutIds(shown);
    const print = () => type(box, command).slice(isCut ? -expected.length : 0);
    if (sleep) await expect.poll(print, { message: command }).toBe(expected);
    else expect(print(), command).toBe(expected);
  }
}

/** Runs all of a page's blocks in order. Its `sh` blocks must print nothing. */
export async function followPage(box, path) {
  for (const [, language, block] of page(path).matchAll(/```(sh|console)\n(.*?)```/gs)) {
    if (language === 'sh') expect(type(box, block), block).toBe('');
    else await followBlock(box, block);
  }
}

// Reads the README and the docs, for the tests that do what those pages say.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './sandbox.js';

/** The text of a page, by its path from the project's root. */
export const page = (path) => readFileSync(join(PROJECT, path), 'utf8');

/** The code blocks of one language in a text, without their fences. */
export const blocks = (text, language) =>
  text
    .split(`\`\`\`${language}\n`)
    .slice(1)
    .map((rest) => rest.split('```')[0]);

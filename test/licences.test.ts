import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from './support/index.ts';

test('each bundled library has its copyright, its permission notice and its disclaimer', () => {
  const notices = readFileSync(join(PROJECT, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8').split(/^-{80}\n/m);
  expect(notices.map((notice) => notice.split(' ')[0])).toEqual(expect.arrayContaining(['saxes', 'simple-git']));
  for (const notice of notices) expect(notice).toMatch(/Copyright.*Permission.*AS IS/s);
});

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';

test.each([
  ['zeros in the middle', (bytes) => bytes.fill(0, 4096, bytes.length - 4096)],
  ['one changed byte', (bytes) => bytes.fill(bytes[5000] ^ 1, 5000, 5001)],
  ['nothing but zeros', () => Buffer.alloc(5)],
])('a code cache with %s is passed over, and made again', (_, damage) => {
  const box = sandbox().withOwnCache().repo().hook();
  for (const name of ['b', 'c', 'd', 'e']) box.work(name);
  const folder = join(box.home, '.cache', 'numbump');
  const [cache] = readdirSync(folder).map((name) => join(folder, name));
  const damaged = damage(readFileSync(cache));
  writeFileSync(cache, damaged);
  expect(box.work('f').head('BUILD')).toBe('10\n');
  expect(readFileSync(cache).equals(damaged)).toBe(false);
});

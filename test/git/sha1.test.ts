import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sha1 } from '../../src/git/sha1.ts';

test("equals Node's at every length around a block's end", () => {
  const [bytes] = fc.sample(fc.uint8Array({ minLength: 300, maxLength: 300 }), 1);
  for (let length = 0; length <= bytes.length; length++) {
    const message = Buffer.from(bytes.subarray(0, length));
    expect(sha1(message)).toBe(createHash('sha1').update(message).digest('hex'));
  }
});

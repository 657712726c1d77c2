// SHA-1, as FIPS 180-4 defines it. Loading Node's crypto module takes longer than hashing a small file here.

const BLOCK_BYTES = 64;
const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

function mix(round: number, b: number, c: number, d: number): number {
  if (round < 20) return ((b & c) | (~b & d)) + 0x5a827999;
  if (round < 40) return (b ^ c ^ d) + 0x6ed9eba1;
  if (round < 60) return ((b & c) | (b & d) | (c & d)) + 0x8f1bbcdc;
  return (b ^ c ^ d) + 0xca62c1d6;
}

export function sha1(message: Buffer): string {
  const padded = Buffer.alloc(Math.ceil((message.length + 9) / BLOCK_BYTES) * BLOCK_BYTES);
  padded[message.copy(padded)] = 0x80;
  padded.writeUIntBE(message.length * 8, padded.length - 6, 6);
  const state = Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0);
  const words = new Int32Array(80);
  for (let block = 0; block < padded.length; block += BLOCK_BYTES) {
    let [a, b, c, d, e] = state;
    for (let i = 0; i < 80; i++) {
      words[i] =
        i < 16
          ? padded.readInt32BE(block + 4 * i)
          : rotate(words[i - 3] ^ words[i - 8] ^ words[i - 14] ^ words[i - 16], 1);
      const next = (rotate(a, 5) + mix(i, b, c, d) + e + words[i]) | 0;
      e = d;
      d = c;
      c = rotate(b, 30);
      b = a;
      a = next;
    }
    for (const [i, word] of [a, b, c, d, e].entries()) state[i] += word;
  }
  return Array.from(state, (word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
}

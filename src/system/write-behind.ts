import { write } from 'node:fs';

const BLOCK_BYTES = 1 << 20;

function writeAsync(fd: number, bytes: Buffer): Promise<void> {
  return new Promise((resolve, reject) => {
    write(fd, bytes, (error, written) =>
      error ? reject(error) : resolve(written < bytes.length ? writeAsync(fd, bytes.subarray(written)) : undefined),
    );
  });
}

/**
 * Writes one block on another thread while the next is being made. Each piece is copied, so its buffer may be reused.
 */
export async function writeBehind(
  fd: number,
  pieces: Iterable<Buffer>,
  onBlock: (block: Buffer) => void,
): Promise<void> {
  let [filling, spare] = [Buffer.allocUnsafe(BLOCK_BYTES), Buffer.allocUnsafe(BLOCK_BYTES)];
  let filled = 0;
  let writing = Promise.resolve();
  const flush = async (): Promise<void> => {
    await writing;
    writing = writeAsync(fd, filling.subarray(0, filled));
    onBlock(filling.subarray(0, filled));
    [filling, spare, filled] = [spare, filling, 0];
  };
  try {
    for (const piece of pieces) {
      for (let at = 0; at < piece.length; ) {
        const copied = piece.copy(filling, filled, at);
        at += copied;
        filled += copied;
        if (filled === BLOCK_BYTES) await flush();
      }
    }
    await flush();
  } finally {
    await writing;
  }
}

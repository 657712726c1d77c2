// Writes to standard output and standard error. It escapes control characters, avoids Node's streams (which are slow to
// load), and stops without an error when the reader closes the pipe.
import { fstatSync, writeSync } from 'node:fs';
import { attempt, codeOf, fileError, statOf } from '../system/files.ts';

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
const BUFFER_LENGTH = 1 << 16;

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what this escapes
const CONTROLS = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** Escapes control characters, so that a file's name or content cannot move the cursor or start a new line. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (char) => {
    const code = char.charCodeAt(0);
    return (
      { '\n': '\\n', '\r': '\\r' }[char] ??
      (code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, '0')}`)
    );
  });
}

export function isTerminal(fd: number): boolean {
  const stats = attempt(() => fstatSync(fd));
  // node:tty takes milliseconds to load, so the clear cases are ruled out first.
  if (!stats?.isCharacterDevice() || stats.rdev === statOf('/dev/null')?.rdev) return false;
  return process.getBuiltinModule('node:tty').isatty(fd);
}

export interface Output {
  readonly isTerminal: boolean;
  /** Returns false once the reader has closed the pipe. */
  write(data: string | Buffer): boolean;
}

/** Sleeps for 2 ms before a retry. This is needed when another process has made a pipe non-blocking. */
export const waitBriefly = (): void => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);

let hasTemporaryLine = false;

/** Shows a line on standard error until the next one, or until anything else is written to the terminal. */
export function showTemporaryLine(line: string): void {
  if (!line && !hasTemporaryLine) return;
  hasTemporaryLine = false;
  stderr.write(`\r${line}\x1b[K`);
  hasTemporaryLine = line !== '';
}

function outputTo(fd: 1 | 2): Output {
  let terminal: boolean | undefined;
  let closed = false;
  return {
    get isTerminal(): boolean {
      terminal ??= isTerminal(fd);
      return terminal;
    },
    write(data) {
      if (hasTemporaryLine && this.isTerminal) showTemporaryLine('');
      // Windows' console needs Node's own stream to show anything but ASCII.
      if (process.platform === 'win32' && this.isTerminal)
        return (fd === 1 ? process.stdout : process.stderr).write(data) || true;
      const bytes = typeof data === 'string' ? Buffer.from(data) : data;
      for (let at = 0; at < bytes.length && !closed; ) {
        try {
          at += writeSync(fd, bytes, at, Math.min(bytes.length - at, 1 << 30));
        } catch (error) {
          if (codeOf(error) === 'EAGAIN') waitBriefly();
          else if (fd === 2 || ['EPIPE', 'EIO', 'EOF', 'ECONNRESET'].includes(codeOf(error) ?? '')) closed = true;
          else throw fileError(error, 'standard output');
        }
      }
      return !closed;
    },
  };
}

export const stdout: Output = outputTo(1);
export const stderr: Output = outputTo(2);

export function paint(output: Output, style: keyof typeof STYLES, text: string): string {
  const isOn = text && output.isTerminal && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return isOn ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Writes many small pieces in a few calls. It stops asking for pieces when the reader has closed the pipe. */
export function writePieces(output: Output, pieces: Iterable<string>, encoding: BufferEncoding = 'utf8'): void {
  let buffer = '';
  for (const piece of pieces) {
    buffer += piece;
    if (buffer.length < BUFFER_LENGTH) continue;
    if (!output.write(Buffer.from(buffer, encoding))) return;
    buffer = '';
  }
  if (buffer) output.write(Buffer.from(buffer, encoding));
}

export const say = (line: string, output: Output = stdout): void => void output.write(`${printable(line)}\n`);

export const warn = (message: string, output: Output = stderr): void => say(`numbump: ${message}`, output);

export const plural = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;

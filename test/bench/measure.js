// Timing that is fair to every contestant: they take turns, and each result is checked.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, writeSync } from 'node:fs';
import { BINARY } from '../support/sandbox.js';

const PRINT_PEAK =
  'process.on("exit", () => require("fs").writeFileSync("peak", String(process.resourceUsage().maxRSS * 0.001024)));';

/** ROUNDS sets the rounds of every row. */
export const roundsOr = (usual) => Number(process.env.ROUNDS) || usual;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function timed(box, command, args) {
  const started = performance.now();
  const { status, stderr } = spawnSync(command, args, {
    cwd: box.cwd,
    env: box.env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const elapsed = performance.now() - started;
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${stderr}`);
  return elapsed;
}

/** Each contestant is a function that does one checked run and returns its milliseconds. Returns the medians. */
export function race(contestants, rounds, warmUps = 1) {
  const entries = Object.entries(contestants).map(([name, run]) => ({ name, run, times: [] }));
  for (let round = -warmUps; round < roundsOr(rounds); round++) {
    for (const { run, times } of round % 2 ? entries.toReversed() : entries) {
      const elapsed = run();
      if (round >= 0) times.push(elapsed);
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]));
}

export function check(actual, expected, what) {
  if (actual !== expected)
    throw new Error(`${what}: got ${String(actual).slice(0, 80)}, expected ${String(expected).slice(0, 80)}`);
}

/** Prints one figure beside its peer's. */
export function row(label, value, peer, { unit = 'ms', target } = {}) {
  const ratio = value / peer;
  const verdict = target === undefined ? '' : `  (target ${target}×: ${ratio <= target ? 'met' : 'MISSED'})`;
  console.log(
    `  ${label.padEnd(52)} ${value.toFixed(0).padStart(6)} ${unit} against ${peer.toFixed(0).padStart(6)}  ${ratio.toFixed(2)}×${verdict}`,
  );
}

/** Prints one figure beside the most that it should be. */
export const against = (value, unit, target) =>
  `${value.toFixed(0)} ${unit}${target ? ` (target ${target}: ${value <= target ? 'met' : 'MISSED'})` : ''}`;

/** Node's arguments for a run of numbump whose peak memory `peakOf` then gives, in MB. */
export function withPeak(box) {
  box.write('peak.cjs', PRINT_PEAK);
  return ['-r', './peak.cjs', BINARY];
}

export const peakOf = (box) => Number(box.read('peak'));

/** Writes `head`, and then as many of `piece(0)`, `piece(1)` and so on as fit, with `tail`, in this many bytes. */
export function writeLarge(box, name, bytes, piece, { head = '', tail = '', encoding = 'utf8' } = {}) {
  const fd = openSync(box.path(name), 'w');
  let [text, room] = [head, bytes / (encoding === 'utf8' ? 1 : 2) - head.length - tail.length];
  for (let i = 0, next = piece(0); next.length <= room; next = piece(++i)) {
    text += next;
    room -= next.length;
    if (text.length < 1 << 20) continue;
    writeSync(fd, text, null, encoding);
    text = '';
  }
  writeSync(fd, text + tail, null, encoding);
  closeSync(fd);
}

export const note = (label, text) => console.log(`  ${label.padEnd(52)} ${text}`);

/** Source files, ten to a folder. */
export function fill(box, count, prefix = 'src') {
  for (let i = 0; i < count; i++) {
    const folder = Math.floor(i / 10);
    box.write(`${prefix}/d${Math.floor(folder / 50)}/d${folder}/f${i}.js`, `export const value = ${i};\n`);
  }
}

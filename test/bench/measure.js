// Timing that is fair to every contestant: they take turns, and each result is checked.
import { spawnSync } from 'node:child_process';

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
  for (let round = -warmUps; round < rounds; round++) {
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
    `  ${label.padEnd(46)} ${value.toFixed(0).padStart(6)} ${unit} against ${peer.toFixed(0).padStart(6)}  ${ratio.toFixed(2)}×${verdict}`,
  );
}

export const note = (label, text) => console.log(`  ${label.padEnd(46)} ${text}`);

/** Source files, ten to a folder. */
export function fill(box, count, prefix = 'src') {
  for (let i = 0; i < count; i++) {
    const folder = Math.floor(i / 10);
    box.write(`${prefix}/d${Math.floor(folder / 50)}/d${folder}/f${i}.js`, `export const value = ${i};\n`);
  }
}

// One key in a large document of each format.
import { against, check, note, peakOf, race, timed, withPeak, writeLarge } from './measure.js';

const LIMIT = 64 * 1024 * 1024;

/** The value is `41`, and stands last. */
const DOCUMENTS = {
  JSON: {
    name: 'a.json',
    head: '{\n',
    piece: (i) => `"p${i}": { "version": "1.0.${i}", "dev": true, "dependencies": { "a": "^1.0.0" } },\n`,
    tail: '"last": { "n": 41 } }\n',
  },
  TOML: {
    name: 'a.toml',
    piece: (i) => `[[package]]\nname = "p${i}"\nversion = "1.0.${i}"\ndependencies = [\n "a",\n "b",\n]\n\n`,
    tail: '[last]\nn = 41\n',
  },
  YAML: {
    name: 'a.yaml',
    head: 'items:\n',
    piece: (i) => `  - name: p${i}\n    version: 1.0.${i}\n    tags: [a, b]\n`,
    tail: 'last:\n  n: 41\n',
  },
  'YAML with block scalars': {
    name: 'b.yaml',
    piece: (i) => `p${i}:\n  type: string\n  description: |\n    A text that runs\n    over two lines.\n`,
    tail: 'last:\n  n: 41\n',
  },
  XML: {
    name: 'a.xml',
    head: '<last>\n',
    piece: (i) => `<item id="p${i}"><version>1.0.${i}</version></item>\n`,
    tail: '<n>41</n></last>\n',
  },
  INI: { name: 'a.ini', piece: (i) => `[p${i % 1000}]\nname = p${i}\nversion = 1.0.${i}\n`, tail: '[last]\nn = 41\n' },
};

function measure(newBox, bytes, rounds, heapMib, targets = {}) {
  const box = newBox();
  for (const [format, { name, piece, ...ends }] of Object.entries(DOCUMENTS)) {
    writeLarge(box, name, bytes, piece, ends);
    const args = [`--max-old-space-size=${heapMib}`, ...withPeak(box), 'run', name, '--key', 'last.n'];
    let value = 41;
    const run = () => {
      const elapsed = timed(box, 'node', args);
      check(box.read(name).endsWith(ends.tail.replace('41', ++value)), true, `the value in ${name}`);
      return elapsed;
    };
    const [maxTime, maxMemory] = targets[format] ?? [];
    const time = against(race({ run }, rounds, 0).run, 'ms', maxTime);
    note(`one key in ${(bytes / 1e6).toFixed(0)} MB of ${format}`, `${time}, ${against(peakOf(box), 'MB', maxMemory)}`);
  }
}

export const documents = (newBox) =>
  measure(newBox, 8e6, 3, 512, { TOML: [2000, 200], YAML: [10_000], 'YAML with block scalars': [10_000] });

export const limit = (newBox) => measure(newBox, LIMIT, 1, 1024);

// The projects that the team model works on. Each keeps to two files with numbers, because git starts the merge driver
// once for each. Nothing here shares code with numbump.

/** Lines that keep two places apart, so that git merges a change to each. */
const gap = (name) => [1, 2, 3, 4].map((line) => `# ${name} ${'-'.repeat(line)}\n`).join('');
const NOTE = `${gap('note')}note=\n`;
const replace = (pattern, text, files) => `sed -i.old 's/${pattern}/${text}/' ${files}; rm -f *.old p/*/*.old`;

const addFile = (name) => `echo ${name} >src/${name}`;
const sources = ({ blobs }) =>
  JSON.stringify([...blobs].filter(([path]) => path.startsWith('src/') || path === 'lib').sort());

/** An asset has a line for each step to change. */
const SLOTS = ['shared', 'common', ...Array.from({ length: 16 }, (_, at) => `n${at}`)];
const ASSET = SLOTS.map((slot) => `${gap(slot)}${slot}:\n`).join('');

const manifest = (name, rest) =>
  `{\n"name": "${name}",\n"version": "1.0.8",\n"a": 0,\n"b": 0,\n"c": 0,\n"d": 0,\n${rest}\n}\n`;
const CORE = 'p/core/package.json';
const APP = 'p/app/package.json';

/**
 * - `values`: each has a pattern whose group is the number that rules step, and `inputs`: what must make it step.
 *   Its `copies` must hold the same number.
 * - `change`, `note`, `type` and `require` give shell commands. `change` edits the paths in `changed`, and
 *   `note` edits a file that holds a number.
 * - `isTyped` is a pattern for the lines that `type` and `require` write.
 */
export const PROJECTS = {
  counter: {
    rules: ["{when: [src, lib], files: app.ini, key: n, sync: [{files: README, match: 'build (\\d+)'}]}"],
    files: { 'app.ini': `n=8\n${NOTE}`, README: 'build 8\n' },
    values: [{ file: 'app.ini', pattern: /n=(\d+)/, inputs: sources, copies: [['README', /build (\d+)/]] }],
    change: addFile,
    changed: 'src',
    note: (name) => replace('^note=.*', `note=${name}`, 'app.ini'),
    type: `${replace('^n=.*', 'n=100', 'app.ini')}; echo 'build 100' >README`,
    isTyped: 'n=100',
  },
  workspace: {
    rules: [`{when: [src, lib], files: ${CORE}}`, `{when: p/app/src, files: ${APP}, cascade: true}`],
    files: {
      'package.json': '{"workspaces": ["p/*"]}\n',
      [CORE]: manifest('core', '"note": ""'),
      [APP]: manifest('app', '"dependencies": {"core": "1.0.8"}'),
    },
    values: [
      { file: CORE, pattern: /"version": "(\d\.0\.\d+)/, inputs: sources, copies: [[APP, /"core": "(\d\.0\.\d+)/]] },
      { file: APP, pattern: /"version": "(\d\.0\.\d+)/, inputs: ({ texts }) => /"core": .*/.exec(texts[APP])[0] },
    ],
    change: addFile,
    changed: 'src',
    note: (name) => replace('^"note".*', `"note": "${name}"`, CORE),
    type: replace('^"version".*', '"version": "2.0.0",', CORE),
    require: replace('"core": "[^"]*"', '"core": ">=1.0.0"', APP),
    isTyped: 'version": "2.0.0\\|>=',
  },
  site: {
    rules: [
      '{files: [index.html, sw.js], preset: cache-buster}',
      "{when: index.html, files: sw.js, match: 'cache-(\\d+)', cascade: true}",
    ],
    files: {
      'a.js': ASSET,
      'b.js': ASSET,
      'index.html': `<script src="a.js?v=8"></script>\n${gap('b')}<script src="b.js?v=8"></script>\n${NOTE}`,
      'sw.js': `open('cache-8');\n${gap('a')}add('a.js?v=8');\n`,
    },
    values: [
      {
        file: 'index.html',
        pattern: /a\.js\?v=(\d+)/,
        inputs: ({ blobs }) => blobs.get('a.js'),
        copies: [['sw.js', /a\.js\?v=(\d+)/]],
      },
      { file: 'index.html', pattern: /b\.js\?v=(\d+)/, inputs: ({ blobs }) => blobs.get('b.js') },
      { file: 'sw.js', pattern: /cache-(\d+)/, inputs: ({ texts }) => texts['index.html'] },
    ],
    change: (name) => replace(`^${name}:.*`, `${name}: changed`, /[258]$/.test(name) ? 'b.js' : 'a.js'),
    changed: 'a.js b.js',
    note: (name) => replace('^note=.*', `note=${name}`, 'index.html'),
    type: replace('a.js?v=[0-9]*', 'a.js?v=100', 'index.html sw.js'),
    isTyped: 'v=100',
  },
};

/** What `type` writes, as `rank` counts it. No sequence has steps enough to get there. */
export const TYPED = 100;

/** A value as one number, which a step raises by 1. */
export function rank(text) {
  const [first, , patch] = text.split('.').map(Number);
  return patch === undefined ? first : (first - 1) * TYPED + patch;
}

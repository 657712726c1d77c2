// Builds dist/: the executable, the bundle behind it, the library, its types, and the licences of what is bundled.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';

/** The large libraries, with what is used of each. Each is a file of its own, read when one of these is first used. */
const PARTS = {
  yaml: ['Composer', 'isAlias', 'isMap', 'isScalar', 'isSeq', 'Lexer', 'Parser'],
  saxes: ['SaxesParser'],
  'simple-git': ['simpleGit'],
  chokidar: ['watch'],
  picomatch: ['makeRe'],
  semver: ['gtr', 'satisfies', 'valid', 'validRange'],
  'conventional-commits-parser': ['CommitParser'],
};

const fileOf = (part) => `${part.replaceAll('/', '-')}.cjs`;

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20.20',
  // Some packages' CommonJS builds load their parts in ways that a bundler cannot follow.
  mainFields: ['module', 'main'],
  alias: { debug: './scripts/silent-debug.js' },
  logLevel: 'warning',
  metafile: true,
};

/** What src/cli/launcher.ts loads: ASCII text that holds one function. */
const loadable = {
  ...common,
  format: 'cjs',
  minify: true,
  legalComments: 'none',
  supported: { 'dynamic-import': false },
  banner: { js: '(function(module,require,__dirname){' },
  footer: { js: '})' },
};

/** A name that PARTS lacks would be undefined, and only once it is used. */
function checkListed(part, importer) {
  const [, list = 'default'] =
    new RegExp(`\\{([^{}]*)\\} (?:from |= await import\\()'${part}'`).exec(readFileSync(importer, 'utf8')) ?? [];
  const missing = list.match(/\w+(?: \w+)*/g).find((name) => !name.startsWith('type ') && !PARTS[part].includes(name));
  if (missing) throw new Error(`${importer} imports ${missing} from ${part}. Add it to PARTS in scripts/build.js`);
}

/** Puts getters in the place of each part, so that even a static import costs nothing until it is used. */
const partsAside = {
  name: 'parts-aside',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: new RegExp(`^(${Object.keys(PARTS).join('|')})$`) }, ({ path, importer }) => {
      checkListed(path, importer);
      return { path, namespace: 'part' };
    });
    onResolve({ filter: /\.cjs$/, namespace: 'part' }, ({ path }) => ({ path, external: true }));
    onLoad({ filter: /./, namespace: 'part' }, ({ path }) => {
      const getters = PARTS[path].map((name) => `get ${name}() { return require('./${fileOf(path)}').${name}; }`);
      return { contents: `module.exports = { ${getters} };` };
    });
  },
};

/** Leaves the other commands out of the bundle for `run`, whose size is paid on each start. */
const onlyRun = {
  name: 'only-run',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/commands\// }, ({ path, importer }) =>
      importer.endsWith('command-table.ts') && path !== './commands/run.ts' ? { path, external: true } : undefined,
    ),
};

async function writeCommand() {
  const parts = Object.entries(PARTS).map(([part, names]) =>
    build({
      ...loadable,
      stdin: { contents: `export { ${names} } from '${part}';`, resolveDir: '.' },
      outfile: `dist/${fileOf(part)}`,
    }),
  );
  const entries = [
    ['cli', 'src/cli/main.ts'],
    ['run', 'src/cli/main.ts', onlyRun],
    ['hook', 'src/cli/hook-main.ts'],
  ].map(([name, source, ...plugins]) =>
    build({ ...loadable, entryPoints: [source], outfile: `dist/${name}.cjs`, plugins: [partsAside, ...plugins] }),
  );
  const results = await Promise.all([...parts, ...entries]);
  const hash = createHash('sha256');
  for (const name of readdirSync('dist').sort()) {
    const text = readFileSync(join('dist', name), 'latin1');
    if (/[\x80-\xff]/.test(text)) throw new Error(`dist/${name} is not ASCII. Use \\u escapes in regular expressions.`);
    hash.update(text);
  }
  const define = { BUILD_ID: JSON.stringify(hash.digest('hex').slice(0, 16)) };
  await build({ ...common, entryPoints: ['src/cli/launcher.ts'], outfile: 'dist/numbump.cjs', format: 'cjs', define });
  chmodSync('dist/numbump.cjs', 0o755);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

async function writeLibrary() {
  const js =
    "import { createRequire as createRequireFor } from 'node:module';\nconst require = createRequireFor(import.meta.url);";
  await build({ ...common, entryPoints: ['src/index.ts'], outfile: 'dist/index.js', format: 'esm', banner: { js } });
  // The library's types are two of these files, which refer to no others.
  const scratch = mkdtempSync(join(tmpdir(), 'numbump-types-'));
  const flags = [
    '--noEmit',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--noCheck',
    '--rootDir',
    '.',
    '--outDir',
    scratch,
  ];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
  cpSync(join(scratch, 'src/core/basics/errors.d.ts'), 'dist/errors.d.ts');
  writeFileSync(
    'dist/index.d.ts',
    readFileSync(join(scratch, 'src/index.d.ts'), 'utf8').replace('./core/basics/errors.ts', './errors.js'),
  );
  rmSync(scratch, { recursive: true });
}

/** Who holds the copyright of the packages that ship no licence file. scripts/licences has the standard texts. */
const HOLDERS = {
  saxes: [
    'Louis-Dominique Dubeau and contributors',
    'Isaac Z. Schlueter and contributors (sax, of which it is a fork)',
  ],
};

function noticeOf(folder, { name, license }) {
  const files = readdirSync(folder).filter((entry) => /^(licen[cs]e|copying|notice)/i.test(entry));
  if (files.length) return files.map((file) => readFileSync(join(folder, file), 'utf8')).join('\n');
  if (!HOLDERS[name]) throw new Error(`${name} ships no licence file. Add it to HOLDERS in scripts/build.js`);
  const copyrights = HOLDERS[name].map((holder) => `Copyright (c) ${holder}\n`).join('');
  return `${copyrights}\n${readFileSync(`scripts/licences/${license}.txt`, 'utf8')}`;
}

function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return `${manifest.name} ${manifest.version} (${manifest.license})\n\n${noticeOf(folder, manifest)}`;
  });
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join(`\n${'-'.repeat(80)}\n`));
}

rmSync('dist', { recursive: true, force: true });
writeLicences(await writeCommand());
await writeLibrary();

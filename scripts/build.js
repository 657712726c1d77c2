// Builds dist/: the executable, the bundle behind it, the library, its types, and the licences of what is bundled.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20.20',
  // Some packages' CommonJS builds load their parts in ways that a bundler cannot follow.
  mainFields: ['module', 'main'],
  logLevel: 'warning',
};

function writeLicences({ inputs }) {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : (author?.name ?? author ?? '')}`;
  });
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join(`\n${'-'.repeat(80)}\n`));
}

/** The library's types are these two files, and refer to no others. */
function writeTypes() {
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
  cpSync(join(scratch, 'src/core/errors.d.ts'), 'dist/errors.d.ts');
  writeFileSync(
    'dist/index.d.ts',
    readFileSync(join(scratch, 'src/index.d.ts'), 'utf8').replace('./core/errors.ts', './errors.js'),
  );
  rmSync(scratch, { recursive: true });
}

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  ...common,
  entryPoints: ['src/cli/main.ts'],
  outfile: 'dist/cli.cjs',
  format: 'cjs',
  minify: true,
  legalComments: 'none',
  supported: { 'dynamic-import': false },
  metafile: true,
});
const bundleId = createHash('sha256').update(readFileSync('dist/cli.cjs')).digest('hex').slice(0, 16);
await build({
  ...common,
  entryPoints: ['src/cli/launcher.ts'],
  outfile: 'dist/numbump.cjs',
  format: 'cjs',
  define: { BUNDLE_ID: JSON.stringify(bundleId) },
});
chmodSync('dist/numbump.cjs', 0o755);
await build({
  ...common,
  entryPoints: ['src/index.ts'],
  outfile: 'dist/index.js',
  format: 'esm',
  banner: {
    js: "import { createRequire as createRequireFor } from 'node:module';\nconst require = createRequireFor(import.meta.url);",
  },
});
writeTypes();
writeLicences(metafile);

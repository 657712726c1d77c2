// A scratch folder with a home of its own, in which real git and the built numbump run.
import { spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const BINARY = join(PROJECT, 'dist', 'numbump.cjs');
const SHARED_CACHE = join(PROJECT, 'node_modules', '.cache', 'compiled');
export const COUNTER = '{when: "src/**", files: BUILD}';

export class Sandbox {
  #children = new Set();
  #edits = 0;

  constructor() {
    this.base = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'numbump-test-')));
    [this.home, this.bin, this.cwd] = ['home', 'bin', 'work'].map((name) => join(this.base, name));
    for (const folder of [this.home, this.bin, this.cwd]) fs.mkdirSync(folder);
    fs.symlinkSync(BINARY, join(this.bin, 'numbump'));
    // A new home would have numbump compile its code, and write its cache, in nearly every start of every test.
    for (const folder of [SHARED_CACHE, join(this.home, '.cache')]) fs.mkdirSync(folder, { recursive: true });
    fs.symlinkSync(SHARED_CACHE, join(this.home, '.cache', 'numbump'));
    const config = '[user]\nname=Test\nemail=test@example.invalid\n[init]\ndefaultBranch=main\n[gc]\nauto=0\n';
    fs.writeFileSync(join(this.home, '.gitconfig'), config);
    // npm puts the project's own tools on PATH, and a developer may have numbump installed. A new user has neither.
    const holds = (folder, name) => fs.existsSync(join(folder, name));
    const isForeign = (folder) =>
      folder.includes('node_modules') || (holds(folder, 'numbump') && !holds(folder, 'node'));
    this.systemPath = process.env.PATH.split(delimiter).filter((folder) => !isForeign(folder));
    this.env = {
      PATH: [this.bin, ...this.systemPath].join(delimiter),
      HOME: this.home,
      LANG: 'C.UTF-8',
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_CEILING_DIRECTORIES: this.base,
    };
  }

  /** For a test that looks into the cache of compiled code, or damages it. */
  withOwnCache() {
    fs.unlinkSync(join(this.home, '.cache', 'numbump'));
    return this;
  }

  path(name) {
    return resolve(this.cwd, name);
  }

  cd(name) {
    this.cwd = this.path(name);
    return this;
  }

  write(name, content, mode) {
    fs.mkdirSync(dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), content);
    if (mode) fs.chmodSync(this.path(name), mode);
    return this;
  }

  writeAll(files) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
    return this;
  }

  read(name, encoding = 'utf8') {
    return fs.readFileSync(this.path(name), encoding);
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  /** Appends a line with no digit in it. */
  edit(name = 'src/a.txt') {
    fs.mkdirSync(dirname(this.path(name)), { recursive: true });
    fs.appendFileSync(this.path(name), `edit ${'x'.repeat(++this.#edits)}\n`);
    return this;
  }

  try(command, args, { env, ...options } = {}) {
    const settings = { cwd: this.cwd, env: { ...this.env, ...env }, encoding: 'utf8', maxBuffer: 1 << 30, ...options };
    const { status, signal, stdout, stderr, error } = spawnSync(command, args, settings);
    if (error && error.code !== 'EPIPE') throw error;
    return { status, signal, stdout, stderr, output: `${stdout}${stderr}` };
  }

  /** Throws unless the command succeeds. */
  must(command, args, options) {
    const { status, stdout, output } = this.try(command, args, options);
    if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}: ${output}`);
    return stdout;
  }

  sh(script, options) {
    return this.must('sh', ['-ec', script], options);
  }

  git(...args) {
    return this.must('git', args);
  }

  numbump(...args) {
    return this.must(BINARY, args);
  }

  attempt(...args) {
    return this.try(BINARY, args);
  }

  /** The message of a run that must fail as an error does: exit 2, one cause, no stack trace. */
  refusal(...args) {
    const { status, stdout, stderr } = this.attempt(...args);
    if (status !== 2 || stdout || /unexpected error|^\s+at /m.test(stderr))
      throw new Error(`no refusal: exit ${status}: ${stdout}${stderr}`);
    return stderr;
  }

  commit(...args) {
    return this.git('commit', '-qm', 'change', ...args);
  }

  /** Adds a file under src/ and commits everything. */
  work(name) {
    this.edit(`src/${name}`).git('add', '-A');
    this.commit();
    return this;
  }

  head(name) {
    return this.git('show', `HEAD:${name}`);
  }

  staged(name) {
    return this.git('show', `:${name}`);
  }

  status() {
    return this.git('status', '--porcelain');
  }

  config(...rules) {
    return this.write('.numbumprc', `rules:\n${rules.map((rule) => `  - ${rule}\n`).join('')}`);
  }

  /** Commits what is there, with src/a.txt, BUILD at 5 and a config of these rules. */
  repo(...rules) {
    if (!this.has('BUILD')) this.write('BUILD', '5\n');
    if (rules.length || !this.has('.numbumprc')) this.config(...(rules.length ? rules : [COUNTER]));
    this.write('src/a.txt', 'a\n').sh('git init -q; git add -A; git commit -qm base');
    return this;
  }

  hook() {
    return this.write('.git/hooks/pre-commit', '#!/bin/sh\nexec numbump hook\n', 0o755);
  }

  /** A process that runs on. Its `output` grows, and `exited` resolves to its exit code or signal. */
  start(command, args, { env, ...options } = {}) {
    const child = spawn(command, args, { cwd: this.cwd, env: { ...this.env, ...env }, ...options });
    child.output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream?.on('data', (data) => {
        child.output += data;
      });
    }
    child.exited = new Promise((done) => child.on('close', (code, signal) => done(code ?? signal)));
    this.#children.add(child);
    return child;
  }

  async remove() {
    for (const child of this.#children) child.kill('SIGKILL');
    await Promise.all([...this.#children].map((child) => child.exited));
    fs.rmSync(this.base, { recursive: true, force: true, maxRetries: 5 });
  }
}

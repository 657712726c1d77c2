// Projects made from templates, in which `«old→new»` marks each change that is expected.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { sandbox, sides } from './index.ts';

export const COMMIT = 'git add -A; git commit -qm change';

const side = (templates, at) =>
  Object.fromEntries(Object.entries(templates).map(([name, text]) => [name, sides(text)[at]]));

/** The package managers that run in it ask no registry. */
export function project(templates) {
  const box = sandbox(side(templates, 0));
  Object.assign(box.env, {
    YARN_ENABLE_NETWORK: '0',
    YARN_ENABLE_TELEMETRY: '0',
    DO_NOT_TRACK: '1',
    UV_OFFLINE: '1',
    RUSTUP_HOME: process.env.RUSTUP_HOME ?? join(homedir(), '.rustup'),
    PYENV_ROOT: process.env.PYENV_ROOT ?? join(homedir(), '.pyenv'),
  });
  return box;
}

export const expectAfter = (box, templates) =>
  expect(Object.fromEntries(Object.keys(templates).map((name) => [name, box.read(name)]))).toEqual(side(templates, 1));

/** Runs numbump once, with no repository, and compares every file. */
export function expectRun(templates, ...args) {
  const box = project(templates);
  box.numbump(...args);
  expectAfter(box, templates);
}

/** Returns the message of a run that must refuse, and change no file. */
export function refusalIn(box, ...args) {
  box.sh('git init -q; git add -A; git commit -qm base --allow-empty');
  const message = box.refusal(...args);
  expect(box.status()).toBe('');
  return message;
}

/**
 * The real tool writes the lock files with `lock`. A commit then triggers `rule` through `edited`. The tool must accept
 * the result with `verify`, and find nothing to change when it runs `lock` again.
 */
export function expectAccepted(box, templates, { rule, edited, lock, verify }) {
  box.sh(lock);
  box.repo(rule).hook().edit(edited).sh(`${COMMIT}; (${verify}); (${lock}); numbump check`);
  expectAfter(box, templates);
  expect(box.git('diff') + box.status()).toBe('');
}

export const manifest = (name, version, rest = {}) => `${JSON.stringify({ name, version, ...rest }, null, 2)}\n`;

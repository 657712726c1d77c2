// Makes Node on Linux behave in some ways as it does on Windows or macOS.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';

/** Runs some code in each Node process before numbump starts. */
export function preload(box, code) {
  box.write('../preload.cjs', `const fs = require('fs');\n${code}`).env.NODE_OPTIONS =
    `--require ${box.path('../preload.cjs')}`;
  return box;
}

export const posingAs = (platform) => `Object.defineProperty(process, 'platform', { value: '${platform}' });`;

/** For code that the test calls in its own process. */
export function poseAs(platform) {
  const spy = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => spy.mockRestore());
}

/** Code that makes a function of `fs` fail whenever the condition holds. That may use `args` and `calls`. */
export const failing = (name, code, when = 'true') => `{
  const real = fs.${name}; let calls = 0;
  fs.${name} = (...args) => { if (${when}) throw Object.assign(new Error('${code}'), { code: '${code}', syscall: '${name}' }); return real(...args); };
}`;

/** Node's own modules are loaded first, so that they go on working as on Linux. */
export function asOnWindows(box, code = '') {
  symlinkSync(box.sh('command -v git').trim(), join(box.bin, 'git.exe'));
  return preload(box, `require('child_process'); ${posingAs('win32')}\n${code}`);
}

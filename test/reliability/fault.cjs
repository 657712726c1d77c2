// Preloaded into numbump. Counts the calls that change the disk or start git, and at the one that FAULT_AT names
// kills the process group, or fails the call as FAULT says.
const fs = require('node:fs');
const childProcess = require('node:child_process');

const { FAULT, FAULT_AT } = process.env;
const { writeSync } = fs;
let calls = 0;

function intercept(owner, name, counts = () => true) {
  const original = owner[name];
  owner[name] = (...args) => {
    if (counts(...args) && ++calls === Number(FAULT_AT)) {
      writeSync(2, 'fault injected\n');
      if (FAULT === 'SIGKILL' || FAULT === 'SIGTERM')
        process.kill(FAULT === 'SIGKILL' ? -process.pid : process.pid, FAULT);
      else throw Object.assign(new Error(`${FAULT}: injected`), { code: FAULT, syscall: name });
    }
    return original(...args);
  };
}

for (const name of ['renameSync', 'linkSync', 'fsyncSync', 'writeFileSync']) intercept(fs, name);
intercept(fs, 'writeSync', (fd) => fd > 2);
if (FAULT === 'SIGKILL') {
  intercept(fs, 'unlinkSync', (location) => fs.existsSync(location));
  for (const name of ['spawn', 'spawnSync']) intercept(childProcess, name);
}

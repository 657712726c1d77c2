// What the system can tell about other processes: from /proc on Linux, from `ps` elsewhere, and little on Windows.
import { readFileSync, readlinkSync } from 'node:fs';
import { attempt, codeOf } from './files.ts';

const HAS_PROC = process.platform === 'linux';

/** The fields of /proc/PID/stat after the command's name, which may hold anything. */
function statFields(pid: number): string[] | undefined {
  const stat = attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  return stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
}

/** A tool's output, or undefined if it fails or is missing. */
function outputOf(tool: string, args: string[]): string | undefined {
  if (process.platform === 'win32') return undefined;
  const { execFileSync } = process.getBuiltinModule('node:child_process');
  try {
    return execFileSync(tool, args, {
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
      stdio: ['ignore', 'pipe', 'ignore'],
    });
  } catch {
    return undefined;
  }
}

/** When this process began. With its id, that names it for good, although ids are reused. */
export function ownBirth(): string {
  return (HAS_PROC && statFields(process.pid)?.[19]) || String(Math.round(Date.now() / 1000 - process.uptime()));
}

/** Process ids mean the same only within one of these. */
export function processSpace(): string {
  return attempt(() => readlinkSync('/proc/self/ns/pid'))?.replace(/\D/g, '') ?? process.platform;
}

export function isAlive(pid: number, birth: string): boolean {
  const fields = HAS_PROC ? statFields(pid) : undefined;
  if (fields) return fields[0] !== 'Z' && fields[19] === birth;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== 'EPERM') return false;
  }
  const started = Date.parse(outputOf('ps', ['-o', 'lstart=', '-p', String(pid)]) ?? '');
  return Number.isNaN(started) || Math.abs(started / 1000 - Number(birth)) < 5;
}

/** The arguments of this process's parent, its grandparent, and so on. */
export function* ancestorArguments(): Generator<string[]> {
  for (let pid = process.ppid, depth = 0; pid > 1 && depth < 32; depth++) {
    const listed = HAS_PROC
      ? undefined
      : outputOf('ps', ['-ww', '-o', 'ppid=,args=', '-p', String(pid)])
          ?.trim()
          .split(/\s+/);
    const args = listed?.slice(1) ?? attempt(() => readFileSync(`/proc/${pid}/cmdline`, 'utf8'))?.split('\0');
    if (!args) return;
    yield args;
    pid = Number(listed ? listed[0] : statFields(pid)?.[1]);
  }
}

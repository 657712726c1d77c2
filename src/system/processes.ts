// What the system can tell about other processes: from /proc on Linux, from `ps` elsewhere, and little on Windows.
import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { attempt, codeOf } from './files.ts';
import { findProgram } from './programs.ts';

const HAS_PROC = process.platform === 'linux' && existsSync('/proc/self/stat');
const TICK_MS = 10;
/** Asking Windows about a process is slow, so it is not asked about one that started less than this long ago. */
const YOUNG_SECONDS = 30;

/** The fields of /proc/PID/stat after the command's name, which may hold anything. */
function statFields(pid: number): string[] | undefined {
  const stat = attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  return stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
}

/** A tool's output, or undefined if it fails or is missing. */
function outputOf(tool: string, args: string[]): string | undefined {
  const program = findProgram(tool);
  if (!program) return undefined;
  const { execFileSync } = process.getBuiltinModule('node:child_process');
  try {
    return execFileSync(program, args, {
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
      stdio: ['ignore', 'pipe', 'ignore'],
      windowsHide: true,
    });
  } catch {
    return undefined;
  }
}

let ownStart: string | undefined;

/**
 * When this process started. Process ids are used again, but an id and a start time together are unique.
 * It is worked out once, because the clock may be set while a watcher runs.
 */
export function ownBirth(): string {
  ownStart ??= (HAS_PROC && statFields(process.pid)?.[19]) || String(Math.round(Date.now() / 1000 - process.uptime()));
  return ownStart;
}

/** A name for the container or system that this process runs in. A process id means nothing outside it. */
export function processSpace(): string {
  return attempt(() => readlinkSync('/proc/self/ns/pid'))?.replace(/\D/g, '') ?? process.platform;
}

const taskLists = new Map<string, string | undefined>();

/**
 * Windows ends a watcher at shutdown without warning, and soon gives its id to another process. `tasklist` does not
 * show when a process started, but it does show the name of its program.
 */
function mayBeNumbump(pid: number, birth: string): boolean {
  if (pid === process.pid) return birth === ownBirth();
  if (Date.now() / 1000 - Number(birth) < YOUNG_SECONDS) return true;
  const key = `${pid} ${birth}`;
  if (!taskLists.has(key)) taskLists.set(key, outputOf('tasklist', ['/nh', '/fo', 'csv', '/fi', `PID eq ${pid}`]));
  // An answer that cannot be read must not end a watcher, or break a lock.
  const program = new RegExp(`^"([^"]+)","${pid}"`, 'm').exec(taskLists.get(key) ?? '')?.[1];
  return !program || /^node/i.test(program) || program.toLowerCase() === basename(process.execPath).toLowerCase();
}

/** Whether the process with this id is still the one that started at `birth`. */
export function isAlive(pid: number, birth: string): boolean {
  const fields = HAS_PROC ? statFields(pid) : undefined;
  if (fields) return fields[0] !== 'Z' && fields[19] === birth;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== 'EPERM') return false;
  }
  if (process.platform === 'win32') return mayBeNumbump(pid, birth);
  const started = Date.parse(outputOf('ps', ['-o', 'lstart=', '-p', String(pid)]) ?? '');
  return Number.isNaN(started) || Math.abs(started / 1000 - Number(birth)) < 5;
}

export interface Ancestor {
  pid: number;
  args: string[];
  /** `ps` joins the arguments with spaces, so one with a space in it looks like several. */
  isSplitAtSpaces: boolean;
  /** When it started, to within a second. */
  startedAt(): number;
}

function fromProc(pid: number): [Ancestor, parent: number] | undefined {
  const [args, fields] = [attempt(() => readFileSync(`/proc/${pid}/cmdline`, 'utf8'))?.split('\0'), statFields(pid)];
  if (!args || !fields) return undefined;
  const startedAt = (): number =>
    Date.now() - process.uptime() * 1000 - (Number(ownBirth()) - Number(fields[19])) * TICK_MS;
  return [{ pid, args, isSplitAtSpaces: false, startedAt }, Number(fields[1])];
}

function fromPs(pid: number): [Ancestor, parent: number] | undefined {
  const listed = outputOf('ps', ['-ww', '-o', 'ppid=', '-o', 'lstart=', '-o', 'args=', '-p', String(pid)]);
  if (!listed) return undefined;
  const [parent, ...words] = listed.trim().split(/\s+/);
  const start = words.splice(0, 5).join(' ');
  return [{ pid, args: words, isSplitAtSpaces: true, startedAt: () => Date.parse(start) }, Number(parent)];
}

/** This process's parent, its grandparent, and so on. Windows shows none. */
export function* ancestors(): Generator<Ancestor> {
  // A ps.exe that comes with Git for Windows knows only the programs of that package.
  if (process.platform === 'win32') return;
  // In a container, git may be process 1.
  for (let pid = process.ppid, depth = 0; pid > 0 && depth < 32; depth++) {
    const found = HAS_PROC ? fromProc(pid) : fromPs(pid);
    if (!found) return;
    yield found[0];
    pid = found[1];
  }
}

export const isGit = ({ args: [program = ''] }: Ancestor): boolean => /(?:^|[\\/])git[\w.-]*$/.test(program);

/** The signals by which a user or the system asks a process to end. */
export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

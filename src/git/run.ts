// The one place that runs git.
import { NumbumpError } from '../core/basics/errors.ts';
import type { Repository } from './repository.ts';
import { type Exit, type Launch, missingGitError, startDirectly, startWithSimpleGit } from './start.ts';

interface GitOptions {
  input?: Buffer | string;
  /** Exit codes other than 0 that give an answer, and do not mean a failure. */
  answers?: number[];
  /** Variables for this call alone. `undefined` unsets one. */
  env?: Record<string, string | undefined>;
}

interface GitResult {
  code: number;
  stdout: Buffer;
}

// simple-git refuses to pass these on, and no command here uses them.
const UNUSED_VARIABLES = /^(editor|visual|pager|prefix|ssh_askpass|git_\w+_pathspecs)$/i;

/** The caller's environment. Its GIT_ variables tell which repository, index and settings a hook runs with. */
function environment({ root, gitDir, indexFile, isScratch }: Repository): Record<string, string | undefined> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNUSED_VARIABLES.test(name)));
  // They may be relative to another folder than the root, where git is run.
  if (isScratch || env.GIT_DIR || env.GIT_WORK_TREE) Object.assign(env, { GIT_DIR: gitDir, GIT_WORK_TREE: root });
  return { ...env, GIT_INDEX_FILE: indexFile, GIT_LITERAL_PATHSPECS: '1', GIT_OPTIONAL_LOCKS: '0' };
}

let start: (launch: Launch) => Exit | Promise<Exit> = startWithSimpleGit;

/** Makes this process start git directly from now on. */
export function doWithoutSimpleGit(): void {
  start = startDirectly;
}

function failure([command]: string[], code: number, stderr: string): NumbumpError {
  if (/spawn(Sync)? git ENOENT/.test(stderr)) return missingGitError();
  return new NumbumpError(`git ${command} failed: ${stderr.trim().replace(/\s*\n\s*/g, ' ') || `exit code ${code}`}`);
}

export async function runGit(repository: Repository, args: string[], options: GitOptions = {}): Promise<GitResult> {
  const { input, answers = [] } = options;
  const { code, stdout, stderr } = await start({
    cwd: repository.root,
    args,
    env: { ...environment(repository), ...options.env },
    // An empty string would leave git waiting for input; an empty Buffer does not.
    input: typeof input === 'string' ? Buffer.from(input) : input,
  });
  if (code === 0 || answers.includes(code)) return { code, stdout };
  throw failure(args, code, stderr);
}

/** Runs git and blocks the process meanwhile. It is for the few callers that cannot be asynchronous. */
export function runGitSync(repository: Repository, args: string[]): Buffer {
  const { code, stdout, stderr } = startDirectly({ cwd: repository.root, args, env: environment(repository) });
  if (code === 0) return stdout;
  throw failure(args, code, stderr);
}

/** One line of output, or undefined where git answers no with exit code 1. */
export async function askGit(repository: Repository, args: string[]): Promise<string | undefined> {
  const { code, stdout } = await runGit(repository, args, { answers: [1] });
  return code ? undefined : stdout.toString().replace(/\n$/, '');
}

/** The records of a command that is run with `-z`. */
export async function gitRecords(repository: Repository, args: string[], options?: GitOptions): Promise<string[]> {
  return (await runGit(repository, args, options)).stdout.toString().split('\0').slice(0, -1);
}

export const terminated = (records: string[]): string => records.map((record) => `${record}\0`).join('');

/** Limits a command to some paths. Too many would not fit a command line, so callers filter the answer too. */
export function pathspec(paths: string[] | undefined): string[] {
  return !paths || paths.includes('') || paths.join().length > 8000 ? [] : ['--', ...paths];
}

// The one place that runs git. It mends simple-git's defaults for use inside a hook.
import { NumbumpError } from '../core/errors.ts';
import type { Repository } from './repository.ts';

interface GitOptions {
  input?: Buffer | string;
  /** Exit codes besides 0 that are answers, not failures. */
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

export async function runGit(repository: Repository, args: string[], options: GitOptions = {}): Promise<GitResult> {
  const { input, answers = [] } = options;
  const env = { ...environment(repository), ...options.env };
  const inherited = Object.keys(env).filter((name) => /^git_/i.test(name));
  let result: GitResult = { code: -1, stdout: Buffer.alloc(0) };
  let failure = '';
  // A one-off run seldom needs git, and should not pay for loading this.
  const { simpleGit } = await import('simple-git');
  const git = simpleGit({
    baseDir: repository.root,
    allowEnvironment: inherited,
    allowConfig: [
      ...inherited.filter((name) => name.startsWith('GIT_CONFIG_KEY_')).map((name) => env[name] ?? ''),
      ...['core.hooksPath', 'merge.numbump.driver', 'numbump.path', 'numbump.formerHooksPath'],
    ],
    // The first is for `git -c name=value commit`, whose settings reach a hook in GIT_CONFIG_PARAMETERS.
    unsafe: { allowUnsafeConfigEnvCount: true, allowAbbreviatedOptions: true },
    // The default holds the process for 50 ms at exit.
    completion: { onClose: true, onExit: false },
    // An empty string would leave git waiting for input; an empty Buffer does not.
    input: () => (typeof input === 'string' ? Buffer.from(input) : input),
    // By default a failure without a message, or a killed git, passes for success. Output is taken here as bytes.
    errors(_, { exitCode, stdOut, stdErr }) {
      result = { code: exitCode ?? -1, stdout: Buffer.concat(stdOut.splice(0)) };
      failure = Buffer.concat(stdErr).toString();
      return undefined;
    },
  });
  // simple-git waits 50 ms more for a command that has printed nothing.
  git.outputHandler((_, stdout) => stdout.once('end', () => stdout.emit('data', Buffer.alloc(0))));
  await git.env(env).raw(args);

  if (result.code === 0 || answers.includes(result.code)) return result;
  if (/spawn git ENOENT/.test(failure)) throw new NumbumpError('git was not found. Install it, or add it to PATH');
  throw new NumbumpError(
    `git ${args[0]} failed: ${failure.trim().replace(/\s*\n\s*/g, ' ') || `exit code ${result.code}`}`,
  );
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

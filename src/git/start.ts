// The two ways to start git. The hook cannot afford to load simple-git.
import { simpleGit } from 'simple-git';
import { NumbumpError } from '../core/basics/errors.ts';
import { findProgram } from '../system/programs.ts';

/** The settings that numbump writes. simple-git warns of any that it does not know. */
const OWN_SETTINGS = ['core.hooksPath', 'merge.numbump.driver', 'numbump.path', 'numbump.formerHooksPath'];

export interface Launch {
  cwd: string;
  args: string[];
  env: Record<string, string | undefined>;
  input?: Buffer;
}

export interface Exit {
  /** Negative if git was killed or did not start. */
  code: number;
  stdout: Buffer;
  stderr: string;
}

export const missingGitError = (): NumbumpError => new NumbumpError('git was not found. Install it, or add it to PATH');

/** Every start of git must take the program's name from here. */
export function gitProgram(): string {
  const program = findProgram('git');
  if (program) return program;
  throw missingGitError();
}

/** Blocks the process until git has ended. That spares Node the streams, which cost more than a short git command. */
export function startDirectly({ cwd, args, env, input }: Launch): Exit {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const options = { cwd, env, input, maxBuffer: Infinity, windowsHide: true };
  // If git ends without reading all its input, its exit code says why.
  const { status, stdout, stderr, error } = spawnSync(gitProgram(), args, options);
  return { code: status ?? -1, stdout: stdout ?? Buffer.alloc(0), stderr: stderr?.toString() ?? error?.message ?? '' };
}

/** Starts git through simple-git, with its defaults changed so that it also works inside git's hooks. */
export async function startWithSimpleGit({ cwd, args, env, input }: Launch): Promise<Exit> {
  const inherited = Object.keys(env).filter((name) => /^git_/i.test(name));
  let exit: Exit = { code: -1, stdout: Buffer.alloc(0), stderr: '' };
  const git = simpleGit({
    baseDir: cwd,
    binary: gitProgram(),
    allowEnvironment: inherited,
    allowConfig: [
      ...inherited.filter((name) => name.startsWith('GIT_CONFIG_KEY_')).map((name) => env[name] ?? ''),
      ...OWN_SETTINGS,
    ],
    // The first is for `git -c name=value commit`, whose settings reach a hook in GIT_CONFIG_PARAMETERS.
    // The last is for a path with a space in it, such as C:\Program Files\Git.
    unsafe: { allowUnsafeConfigEnvCount: true, allowAbbreviatedOptions: true, allowUnsafeCustomBinary: true },
    // The default holds the process for 50 ms at exit.
    completion: { onClose: true, onExit: false },
    input: () => input,
    // By default, a failure without a message and a killed git count as success. Output is taken here as bytes.
    errors(_, { exitCode, stdOut, stdErr }) {
      exit = {
        code: exitCode ?? -1,
        stdout: Buffer.concat(stdOut.splice(0)),
        stderr: Buffer.concat(stdErr).toString(),
      };
      return undefined;
    },
  });
  // simple-git waits 50 ms more for a command that has printed nothing.
  git.outputHandler((_, stdout) => stdout.once('end', () => stdout.emit('data', Buffer.alloc(0))));
  await git.env(env).raw(args);
  return exit;
}

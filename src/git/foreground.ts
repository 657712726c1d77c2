// The git commands that run the user's hooks and signing program. Those talk to the user as they go, get the user's own
// environment, and may take long enough to be interrupted, none of which `runGit` allows.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { NumbumpError } from '../core/basics/errors.ts';
import { gitProgram } from './start.ts';

interface ForegroundOptions {
  input: string;
  env: Record<string, string>;
  /** git is killed when this is aborted. */
  signal: AbortSignal;
}

/** Resolves to the exit code, or to undefined if git was killed. All that it prints goes to standard error. */
export async function runInForeground(
  args: string[],
  { input, env, signal }: ForegroundOptions,
): Promise<number | undefined> {
  if (signal.aborted) return undefined;
  const git = spawn(gitProgram(), args, { env: { ...process.env, ...env }, stdio: ['pipe', 2, 2] });
  const stop = (): boolean => git.kill();
  signal.addEventListener('abort', stop);
  // git may fail before it reads.
  git.stdin?.on('error', () => undefined).end(input);
  try {
    const [code] = await once(git, 'exit');
    return code ?? undefined;
  } catch (error) {
    throw new NumbumpError(`git could not be started: ${(error as Error).message}`);
  } finally {
    signal.removeEventListener('abort', stop);
  }
}

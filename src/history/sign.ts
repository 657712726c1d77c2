import { join } from 'node:path';
import { NumbumpError } from '../core/errors.ts';
import { gitArguments } from '../git/arguments.ts';
import { asText, type Commit, readCommits } from '../git/objects.ts';
import { type Repository, readLine } from '../git/repository.ts';
import { runGit } from '../git/run.ts';

const SIGNATURE = /^gpgsig(-sha256)? /;

export const isSigned = ({ headers }: Commit): boolean => headers.some((header) => SIGNATURE.test(header));

/** The key that the user named for this command, or else the configured one. */
function signingFlag({ gitDir }: Repository): string {
  const named = [readLine(join(gitDir, 'rebase-merge', 'gpg_sign_opt')) ?? '', ...gitArguments()];
  return `-S${named.flatMap((arg) => /^(?:-S|--gpg-sign=)(.+)/.exec(arg)?.[1] ?? []).at(0) ?? ''}`;
}

function identity({ headers }: Commit, role: 'author' | 'committer'): Record<string, string> {
  const line = asText(headers.find((header) => header.startsWith(`${role} `)) ?? '');
  const [, name, email, date] = /^\w+ (.*?) ?<(.*)> (.*)$/.exec(line) ?? [];
  const prefix = `GIT_${role.toUpperCase()}`;
  return { [`${prefix}_NAME`]: name, [`${prefix}_EMAIL`]: email, [`${prefix}_DATE`]: `@${date}` };
}

/** Has git write and sign a commit, and makes sure that nothing but the signature came out otherwise. */
export async function signLike(repository: Repository, commit: Commit): Promise<string> {
  const args = ['commit-tree', signingFlag(repository), ...commit.parents.flatMap((id) => ['-p', id]), commit.tree];
  const env = { ...identity(commit, 'author'), ...identity(commit, 'committer') };
  const { stdout } = await runGit(repository, args, { input: Buffer.from(commit.message, 'latin1'), env });
  const [signed] = await readCommits(repository, [stdout.toString().trim()]);
  const rest = ({ headers, message }: Commit): string =>
    [...headers.filter((header) => !SIGNATURE.test(header)), message].join('\n');
  if (!isSigned(signed) || rest(signed) !== rest(commit))
    throw new NumbumpError('git cannot sign a copy of this commit that keeps all its headers, such as a merged tag');
  return signed.id;
}

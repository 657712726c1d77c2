// A corrected copy of a signed commit is signed again, with the same key.
import { join } from 'node:path';
import { NumbumpError } from '../core/basics/errors.ts';
import { gitArguments } from '../git/arguments.ts';
import { type Commit, identityOf, readCommits } from '../git/objects.ts';
import { type Repository, readLine } from '../git/repository.ts';
import { startDirectly } from '../git/start.ts';
import { seriesOption } from './picks.ts';

const SIGNATURE = /^gpgsig(-sha256)? /;

export const isSigned = ({ headers }: Commit): boolean => headers.some((header) => SIGNATURE.test(header));

/** The key that the user named for this command, or else the configured one. */
function signingFlag({ gitDir }: Repository): string {
  // After `--continue` of a rebase or of picks, the key is in git's state files.
  const ofRebase = readLine(join(gitDir, 'rebase-merge', 'gpg_sign_opt')) ?? '';
  const named = [ofRebase, ...gitArguments()].flatMap((arg) => /^(?:-S|--gpg-sign=)(.+)/.exec(arg)?.[1] ?? []);
  return `-S${named[0] ?? seriesOption({ gitDir }, 'gpg-sign') ?? ''}`;
}

function identity(commit: Commit, role: 'author' | 'committer'): Record<string, string> {
  const { name, email, date } = identityOf(commit, role);
  const prefix = `GIT_${role.toUpperCase()}`;
  return { [`${prefix}_NAME`]: name, [`${prefix}_EMAIL`]: email, [`${prefix}_DATE`]: `@${date}` };
}

/** Has git write and sign a commit, and checks that nothing but the signature differs. Returns the new id. */
export async function signLike(repository: Repository, commit: Commit): Promise<string> {
  // The signing program gets the user's whole environment. `runGit` would leave out SSH_ASKPASS, among others.
  const { code, stdout, stderr } = await startDirectly({
    cwd: repository.root,
    args: ['commit-tree', signingFlag(repository), ...commit.parents.flatMap((id) => ['-p', id]), commit.tree],
    env: {
      ...process.env,
      GIT_DIR: repository.gitDir,
      ...identity(commit, 'author'),
      ...identity(commit, 'committer'),
    },
    input: Buffer.from(commit.message, 'latin1'),
  });
  if (code) throw new NumbumpError(`git could not sign the corrected commit: ${stderr.trim().replace(/\s+/g, ' ')}`);
  const [signed] = await readCommits(repository, [stdout.toString().trim()]);
  const rest = ({ headers, message }: Commit): string =>
    [...headers.filter((header) => !SIGNATURE.test(header)), message].join('\n');
  if (!isSigned(signed) || rest(signed) !== rest(commit))
    throw new NumbumpError('git cannot sign a copy of this commit that keeps all its headers, such as a merged tag');
  return signed.id;
}

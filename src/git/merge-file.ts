// Merging one file with the strategy options (`-X`) that the user gave. git hands none of them to a merge driver, and
// `git merge-file` knows few.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gitArguments } from './arguments.ts';
import { readBlobs } from './blobs.ts';
import { readHead } from './commits.ts';
import { type Repository, readLine } from './repository.ts';
import { runGit } from './run.ts';
import { readSetting } from './settings.ts';

const CONTENT_OPTION =
  'ours|theirs|ignore-(?:space-change|all-space|space-at-eol|cr-at-eol)|patience|histogram|diff-algorithm=\\w+';
const NAME = 'numbump-merge';

const optionsIn = (text: string, lead: string): string[] =>
  [...text.matchAll(new RegExp(`(?:^|[\\s'"])(?:${lead})(${CONTENT_OPTION})(?=$|[\\s'"])`, 'g'))].map(
    ([, option]) => option,
  );

export async function strategyOptions(repository: Repository): Promise<string[]> {
  const isMerge = Object.keys(process.env).some((name) => name.startsWith('GITHEAD_'));
  const { branch } = await readHead(repository);
  const configured = isMerge && branch ? await readSetting(repository, `branch.${branch}.mergeOptions`) : undefined;
  return [
    ...optionsIn([configured, ...gitArguments()].join(' '), '-X ?|--strategy-option[= ]'),
    // A rebase that is continued has them on file.
    ...optionsIn(readLine(join(repository.gitDir, 'rebase-merge', 'strategy_opts')) ?? '', '--'),
  ];
}

/** Merges the base, ours and theirs as three trees of one file, in a scratch work tree. Undefined if they conflict. */
export async function mergeCleanly(
  repository: Repository,
  sides: Buffer[],
  options: string[],
): Promise<Buffer | undefined> {
  const root = mkdtempSync(join(tmpdir(), 'numbump-'));
  const scratch = { ...repository, root, indexFile: join(root, 'index'), isScratch: true };
  const output = async (args: string[], input?: Buffer | string): Promise<string> =>
    (await runGit(scratch, args, { input })).stdout.toString().trim();
  const treeOf = async (bytes: Buffer): Promise<string> =>
    output(['mktree'], `100644 blob ${await output(['hash-object', '-w', '--stdin'], bytes)}\t${NAME}\n`);
  try {
    const [base, ours, theirs] = await Promise.all(sides.map(treeOf));
    await output(['read-tree', ours]);
    const args = ['merge-recursive', ...options.map((option) => `--${option}`), base, '--', ours, theirs];
    const { code } = await runGit(scratch, args, { answers: [1] });
    return code ? undefined : (await readBlobs(scratch, [`:0:${NAME}`]))[0]?.bytes;
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

// Merges one file as the git command that called the merge driver would. `git merge-file` cannot do that: it uses a
// different diff from `git merge`, and supports few of the strategy options (`-X`). git does not pass those options to
// a driver either.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeFolder } from '../system/files.ts';
import { gitArguments } from './arguments.ts';
import { readHead } from './commits.ts';
import { mergedHeads } from './picking.ts';
import { type Repository, readLine } from './repository.ts';
import { runGit } from './run.ts';
import { readSetting } from './settings.ts';

const CONTENT_OPTION =
  'ours|theirs|ignore-(?:space-change|all-space|space-at-eol|cr-at-eol)|patience|histogram|diff-algorithm=\\w+';
const FILE = 'merged';
const BRANCHES = ['numbump-base', 'numbump-ours', 'numbump-theirs'];

export interface Merged {
  /** With conflict markers, if it is not clean. */
  bytes: Buffer;
  isClean: boolean;
}

const optionsIn = (text: string, lead: string, option = CONTENT_OPTION): string[] =>
  [...text.matchAll(new RegExp(`(?:^|[\\s'"])(?:${lead})(${option})(?=$|[\\s'"])`, 'g'))].map(([, found]) => found);

/** The options of `git merge-recursive` that make it merge a file as the user's command does. */
async function mergeOptions(repository: Repository): Promise<string[]> {
  const { gitDir } = repository;
  const { branch } = await readHead(repository);
  const configured =
    mergedHeads().length && branch ? await readSetting(repository, `branch.${branch}.mergeOptions`) : undefined;
  const given = [configured, ...gitArguments()].join(' ');
  // After `rebase --continue`, the options are in git's state files.
  const [strategy, saved] = ['strategy', 'strategy_opts'].map((name) => readLine(join(gitDir, 'rebase-merge', name)));
  // The default strategy, ort, uses the histogram diff. `git am` uses the older one, recursive.
  const isRecursive =
    existsSync(join(gitDir, 'rebase-apply')) ||
    (strategy ?? optionsIn(given, '-s ?|--strategy[= ]', '\\w+').at(-1)) === 'recursive';
  const options = [...optionsIn(given, '-X ?|--strategy-option[= ]'), ...optionsIn(saved ?? '', '--')];
  return [...(isRecursive ? [] : ['histogram']), ...options].map((option) => `--${option}`);
}

/** An empty repository, in which none of the user's attributes, drivers and hooks apply. */
function createScratch(root: string, markerSize: number, conflictStyle = 'merge'): Repository {
  const gitDir = join(root, '.git');
  for (const folder of ['objects', 'refs', 'info']) mkdirSync(join(gitDir, folder), { recursive: true });
  const files = {
    HEAD: `ref: refs/heads/${BRANCHES[1]}`,
    config: `[core]\nhooksPath=none\nfsmonitor=false\n[fastimport]\nunpackLimit=0\n[merge]\nconflictStyle=${conflictStyle}`,
    'info/attributes': `* merge=text -text -filter -ident !working-tree-encoding conflict-marker-size=${markerSize}`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(gitDir, name), `${text}\n`);
  return { root, gitDir, commonDir: gitDir, indexFile: join(gitDir, 'index'), isScratch: true };
}

/** A commit of one file, on a branch of its own. See git-fast-import(1). */
const importOf = (bytes: Buffer, at: number): Buffer[] => [
  Buffer.from(`commit refs/heads/${BRANCHES[at]}\ncommitter numbump <> 0 +0000\ndata 0\n`),
  Buffer.from(`M 100644 inline ${FILE}\ndata ${bytes.length}\n`),
  bytes,
];

/** Labels the conflict markers as git would. A driver is not told the names of the base or of a picked commit. */
function withLabels(bytes: Buffer): Buffer {
  const theirs = Buffer.from(process.env[`GITHEAD_${mergedHeads().at(-1)}`] ?? 'theirs').toString('latin1');
  const text = bytes
    .toString('latin1')
    .replace(/^(<+) numbump-ours/gm, '$1 HEAD')
    .replace(/^(\|+) (?:constructed merge base|numbump-base)/gm, '$1 base')
    .replace(/^(>+) numbump-theirs/gm, (_, marker) => `${marker} ${theirs}`);
  return Buffer.from(text, 'latin1');
}

/** `sides` are the base, ours and theirs. */
export async function mergeFile(repository: Repository, sides: Buffer[], markerSize = 7): Promise<Merged> {
  const [base, ours, theirs] = sides;
  if (base.equals(ours)) return { bytes: theirs, isClean: true };
  if (base.equals(theirs) || ours.equals(theirs)) return { bytes: ours, isClean: true };
  const [options, style] = await Promise.all([
    mergeOptions(repository),
    readSetting(repository, 'merge.conflictStyle'),
  ]);
  const root = mkdtempSync(join(tmpdir(), 'numbump-'));
  try {
    const scratch = createScratch(root, markerSize, style);
    const env = { GIT_COMMON_DIR: undefined, GIT_OBJECT_DIRECTORY: undefined };
    await runGit(scratch, ['fast-import', '--quiet'], { env, input: Buffer.concat(sides.flatMap(importOf)) });
    await runGit(scratch, ['read-tree', '--reset', '-u', 'HEAD'], { env });
    const args = ['merge-recursive', ...options, BRANCHES[0], '--', ...BRANCHES.slice(1)];
    const { code } = await runGit(scratch, args, { env, answers: [1] });
    const bytes = readFileSync(join(root, FILE));
    return { bytes: code ? withLabels(bytes) : bytes, isClean: !code };
  } finally {
    removeFolder(root);
  }
}

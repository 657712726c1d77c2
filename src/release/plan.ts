// Plans `--commit` and `--tag`. The commit is the last step of a run's writes. If it fails, the writes are reverted.
import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writePlan } from '../apply/files-and-index.ts';
import { type Listed, noWrites, type Writes } from '../apply/writes.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { readHead } from '../git/commits.ts';
import { operationUnderWay, type Repository } from '../git/repository.ts';
import { SnapshotStore } from '../snapshots/store.ts';
import { type State, temporaryIn } from '../state/folder.ts';
import { remove } from '../system/files.ts';
import { type DraftedRun, startDraft } from './draft.ts';
import { goTagWarning } from './go-tags.ts';
import { messageOf, tagsOf, versionsOf } from './names.ts';
import { checkPlannedCommit, record } from './record.ts';
import { withChangelogs } from './stamp.ts';

export interface ReleaseOptions {
  tag?: boolean;
  message?: string;
  dryRun?: boolean;
}

export interface Release extends Writes {
  /** Undefined if there is nothing to commit. Its `commit` is set once that is made. */
  release?: { message: string; tags: string[]; commit?: string };
  /** What the user should know before they push the release. */
  cautions?: string[];
}

/** Plans the run, and its edits of the draft. */
export type Drafter = (draft: Repository, head: string) => Promise<DraftedRun>;

async function parentOfRelease(repository: Repository): Promise<string> {
  const operation = operationUnderWay(repository);
  if (operation)
    throw new NumbumpError(`numbump makes no commit while a ${operation} is in progress. Finish that first`);
  const { commit } = await readHead(repository);
  if (commit) return commit;
  throw new NumbumpError('there is no commit yet, so the numbers cannot be committed alone. Commit the files first');
}

/** The changes to report. A number that was written earlier is included, since it is committed now. */
function onePerFile({ writes, draft }: DraftedRun): Listed[] {
  const { root } = writes.state;
  const written = new Set(writes.files.map(({ location }) => location));
  const isNew = ({ path }: Listed): boolean =>
    !written.has(join(root, path)) && !writes.shown.some((shown) => shown.path === path);
  return [...writes.shown, ...draft.entries.filter(isNew)];
}

export async function planRelease(state: State, drafter: Drafter, options: ReleaseOptions): Promise<Release> {
  const { repository } = state;
  if (!repository)
    throw new NumbumpError(
      `--${options.tag ? 'tag' : 'commit'} needs a git repository that you can write to. Leave it out`,
    );
  const parent = await parentOfRelease(repository);
  // A dry run holds no lock, and writes nothing in the repository. A real run's draft is removed with its other
  // temporary files.
  const indexFile = options.dryRun ? join(tmpdir(), `numbump-${randomUUID()}`) : temporaryIn(state, 'draft');
  try {
    const draft = await startDraft(repository, parent, indexFile);
    const numbers = await drafter(draft, parent);
    if (!numbers.draft.entries.length) return numbers.writes;
    const versions = versionsOf(numbers.moved);
    const tags = options.tag ? tagsOf(versions) : [];
    const message = numbers.followed
      ? messageOf(versionsOf(numbers.followed), options.message ?? 'chore: update the copies of {version}')
      : messageOf(versions, options.message);
    const plannedCommit = { state, repository, draft, parent, message, tags };
    await checkPlannedCommit(plannedCommit);
    const store = new SnapshotStore(repository);
    const all = options.tag ? await withChangelogs(numbers, versions, store) : numbers;
    const aboutGo = await Promise.all(tags.map((tag) => goTagWarning(tag, store.commit(parent))));
    const cautions = [...all.warnings, ...aboutGo.filter((warning) => warning !== undefined)];
    const release: Release['release'] = { message, tags };
    const finish = async (): Promise<void> => {
      // The draft stays out of the journal, which would take its edits for those of the user's index.
      await writePlan({ ...noWrites(state), indexes: [all.draft] });
      release.commit = await record(plannedCommit);
    };
    return { ...all.writes, shown: onePerFile(numbers), release, cautions, finish };
  } finally {
    if (options.dryRun) remove(indexFile);
  }
}

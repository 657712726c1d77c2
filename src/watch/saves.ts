// Works out which paths in a burst of events were really saved, and bumps the numbers for them.
import { join } from 'node:path';
import { planAndApply } from '../apply/index.ts';
import { Interrupted } from '../apply/interrupted.ts';
import { lastJournal } from '../apply/journal.ts';
import type { Writes } from '../apply/writes.ts';
import type { Config } from '../config/load.ts';
import { ancestorsOf } from '../core/paths/glob.ts';
import type { FileChange } from '../core/paths/snapshot.ts';
import { listFiles, uncommittedChanges } from '../git/changes.ts';
import { type Head, readHead } from '../git/commits.ts';
import type { KnownBlobs } from '../snapshots/blob-loader.ts';
import { storeFor } from '../snapshots/store.ts';
import { type State, stateOf } from '../state/folder.ts';
import { statOf } from '../system/files.ts';
import { type ProvisionalBump, readProvisional, writeProvisional } from '../workflows/provisional.ts';
import { planSave, type SaveWrites } from '../workflows/save.ts';
import { planTakeBack, type TakeBack } from '../workflows/take-back.ts';
import { Contents, type Records } from './contents.ts';
import type { GitActivity } from './git-activity.ts';
import type { Rescue } from './rescue.ts';

export interface SaveOptions {
  stage?: boolean;
  dryRun?: boolean;
}

/** The changed paths, each with whether more than its numbers changed. */
export type Saved = Map<string, boolean>;

/** Who wrote each changed path last. */
export type Writers = Map<string, 'git' | 'user'>;

/** The paths whose content may have changed, and what git says of them. */
export interface Survey {
  head: Head;
  paths: string[];
  changes: FileChange[];
}

export interface Burst {
  saved: Saved;
  /** What git said of the paths. It is missing for a burst that is tried again later. */
  status?: { head: Head; changes: FileChange[] };
}

const lastRunAt = (state: State): number => statOf(lastJournal(state))?.mtimeMs ?? 0;

export class Saves {
  readonly #records: Records = new Map();
  readonly #blobs: KnownBlobs['remembered'] = new Map();
  readonly #options: SaveOptions;
  readonly #git: GitActivity;
  readonly #rescue: Rescue;
  #ownRunAt = 0;
  #confirmed = 0;
  #firstCommit: string | undefined;

  constructor(options: SaveOptions, git: GitActivity, rescue: Rescue) {
    this.#options = options;
    this.#git = git;
    this.#rescue = rescue;
  }

  /** Records the edits from before the watcher started, so that touching those files does not count as a save. */
  async rememberPresent(config: Config, concernsRules: (path: string) => boolean): Promise<void> {
    this.#firstCommit = (await readHead(config.repository)).commit;
    const contents = new Contents(config, this.#records);
    for (const { path } of await uncommittedChanges(config.repository))
      if (concernsRules(path)) await contents.remember(path);
  }

  /** The files that git or the watcher knows in and below these folders, which may be gone. */
  async filesOnceIn({ repository }: Config, folders: Set<string>): Promise<string[]> {
    const known = [...(await listFiles(repository, [...folders], false)), ...this.#records.keys()];
    return known.filter((path) => ancestorsOf(path).some((folder) => folders.has(folder)));
  }

  async survey(config: Config, candidates: Iterable<string>): Promise<Survey> {
    const head = await readHead(config.repository);
    const contents = new Contents(config, this.#records);
    const paths: string[] = [];
    for (const path of candidates) if (!(await contents.isUnchanged(path))) paths.push(path);
    return { head, paths, changes: paths.length ? await uncommittedChanges(config.repository, paths) : [] };
  }

  /** Picks the user's saves out of the changed files. `events` has the time of each path's first event. */
  async findSaves(config: Config, events: Map<string, number>, survey: Survey): Promise<Burst> {
    const { head } = survey;
    const contents = new Contents(config, this.#records, { first: this.#firstCommit, last: head.commit });
    const paths = survey.paths.filter((path) => events.has(path));
    const changes = new Map(survey.changes.map((change) => [change.path, change]));
    const differences = await Promise.all(paths.map((path) => contents.update(path, changes.get(path))));
    const saved: Saved = new Map();
    paths.forEach((path, index) => {
      // A file that equals the last commit just after git wrote the index was committed or put back by git.
      const wentThroughGit = !changes.has(path) && this.#git.indexWrittenAt >= (events.get(path) ?? 0);
      if (differences[index] !== 'none' && !wentThroughGit && !this.#git.wroteLast(path))
        saved.set(path, differences[index] === 'content');
    });
    return { saved, status: { head, changes: [...changes.values()].filter(({ path }) => saved.has(path)) } };
  }

  /** `busy` are the files that other programs have open for writing. */
  async bump(config: Config, { saved, status }: Burst, busy: Map<string, number>): Promise<Writes> {
    const { repository } = config;
    const state = stateOf(repository);
    const makePlan = async (): Promise<SaveWrites> => {
      const head = await readHead(repository);
      const isFresh = status && status.head.commit === head.commit;
      // The hook may have got to a save first, and then it has been counted.
      const countedUntil = lastRunAt(state) === this.#ownRunAt ? 0 : lastRunAt(state);
      const counts = (path: string): boolean =>
        Boolean(saved.get(path)) && (statOf(join(repository.root, path))?.ctimeMs ?? Infinity) >= countedUntil;
      const plan = await planSave(config, storeFor(config, { remembered: this.#blobs }), {
        head,
        stage: this.#options.stage,
        paths: [...saved.keys()],
        saved: new Set([...saved.keys()].filter(counts)),
        changes: isFresh ? status.changes : undefined,
      });
      return this.#protect(plan, busy);
    };
    if (this.#options.dryRun) return makePlan();
    const plan = await this.#apply(config, makePlan);
    this.#confirmed = plan.confirmed;
    return plan;
  }

  /** Call after files have changed. Returns undefined if the last save has just confirmed every provisional bump. */
  async takeBack(config: Config, changed: Writers, busy: Map<string, number>): Promise<TakeBack | undefined> {
    const [state, confirmed] = [stateOf(config.repository), this.#confirmed];
    this.#confirmed = 0;
    const byGit = new Set([...changed.keys()].filter((path) => changed.get(path) === 'git'));
    const toCheck = readProvisional(state).filter(
      ({ path, isStashed }) => !isStashed || byGit.size || changed.has(path),
    );
    if (this.#options.dryRun || toCheck.length <= confirmed) return undefined;
    return this.#apply(config, async () =>
      this.#protect(await planTakeBack(config, readProvisional(state), byGit), busy),
    );
  }

  /** Waits for a file that is open for writing, and holds the others open in case a late write comes. */
  #protect<T extends Writes>(plan: T, busy: Map<string, number>): T {
    const open = plan.files.find(({ path }) => busy.has(path));
    if (open)
      throw new Interrupted(
        `${open.path}: waiting for process ${busy.get(open.path)}, which has the file open for writing`,
      );
    if (!this.#options.dryRun) this.#rescue.hold(plan.files);
    return plan;
  }

  async #apply<T extends Writes & { bumps: ProvisionalBump[] }>(
    config: Config,
    makePlan: () => Promise<T>,
  ): Promise<T> {
    const state = stateOf(config.repository);
    const withRecord = (planned: T): T => ({
      ...planned,
      onWritten: () => {
        if (planned.shown.length) this.#ownRunAt = lastRunAt(state);
        writeProvisional(state, planned.bumps);
      },
    });
    const plan = await planAndApply(state, () => makePlan().then(withRecord), { patience: 0 });
    const contents = new Contents(config, this.#records);
    for (const { path, after } of plan.files) await contents.remember(path, after);
    return plan;
  }
}

// Gathers events into bursts of saves, and bumps for each once its files are closed and git has released its lock.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Interrupted } from '../apply/interrupted.ts';
import type { Writes } from '../apply/writes.ts';
import type { Config } from '../config/load.ts';
import { attempt, signatureOf, statOf } from '../system/files.ts';
import type { GitActivity } from './git-activity.ts';
import type { Burst, Saved, Saves, Survey, Writers } from './saves.ts';
import { openForWriting } from './writers.ts';

export interface Reporter {
  bumped(plan: Writes): Promise<void>;
  warn(message: string): void;
  failed(error: unknown): void;
}

/** A file that stays open for longer, as a log does, is taken as saved. It is still never written. */
const MAX_OPEN_MS = 5000;
const SILENT_WAIT_MS = 3000;

export class Queue {
  readonly #saves: Saves;
  readonly #git: GitActivity;
  readonly #reporter: Reporter;
  /** The time of each path's first event. */
  readonly #events = new Map<string, number>();
  /** Saves that had to wait for git or an editor, to be tried again soon. */
  #delayed: Saved = new Map();
  /** Saves that ended in an error, to be tried again after the next one. */
  #failed: Saved = new Map();
  /** What git said while the debounce ran. It is valid until the next event. */
  #early: Promise<Survey | undefined> | undefined;
  /** The files that have changed since the provisional bumps were last checked. */
  #unchecked: Writers = new Map();
  #head: string | undefined;
  #waitingSince: number | undefined;
  #lastMessage: string | undefined;

  constructor(saves: Saves, git: GitActivity, reporter: Reporter) {
    this.#saves = saves;
    this.#git = git;
    this.#reporter = reporter;
  }

  /** Asks git while the debounce runs, since most saves are over by then. If that fails, `drain` asks again. */
  async surveyEarly(config: Config): Promise<void> {
    this.#early ??= this.#saves.survey(config, this.#files(config, [...this.#events.keys()])).catch(() => undefined);
    await this.#early;
  }

  dropSurvey(): void {
    this.#early = undefined;
  }

  #files({ repository }: Config, paths: string[]): string[] {
    return paths.filter((path) => !statOf(join(repository.root, path))?.isDirectory());
  }

  add(path: string): void {
    this.dropSurvey();
    if (!this.#events.has(path)) this.#events.set(path, Date.now());
  }

  get isEmpty(): boolean {
    return !this.#events.size && !this.#delayed.size && !this.#unchecked.size;
  }

  /** For how long the queue has been held up. */
  get waitedMs(): number {
    return Date.now() - (this.#waitingSince ?? Date.now());
  }

  #reportOnce(message: string, tell: () => void): void {
    if (message !== this.#lastMessage) tell();
    this.#lastMessage = message;
  }

  #wait(reason: string): void {
    this.#waitingSince ??= Date.now();
    if (this.waitedMs > SILENT_WAIT_MS) this.#reportOnce(reason, () => this.#reporter.warn(reason));
  }

  #reportError(error: unknown): void {
    if (error instanceof Interrupted) this.#wait(error.message);
    else this.#reportOnce(String(error), () => this.#reporter.failed(error));
  }

  #takeEvents(root: string, busy: Map<string, number>): Map<string, number> {
    const taken = new Map<string, number>();
    for (const [path, since] of this.#events) {
      const writer = busy.get(path);
      if (writer && writer !== process.pid && Date.now() - since < MAX_OPEN_MS) continue;
      // Some editors move a file to its backup name, and then write it anew.
      if (Date.now() - since < MAX_OPEN_MS && !existsSync(join(root, path)) && existsSync(join(root, `${path}~`)))
        continue;
      this.#events.delete(path);
      // The watcher's own output may be sent to a file in the work tree.
      if (writer !== process.pid) taken.set(path, since);
    }
    return taken;
  }

  async #attempt(config: Config, burst: Burst, busy: Map<string, number>): Promise<void> {
    if (!burst.saved.size) return;
    try {
      const plan = await this.#saves.bump(config, burst, busy);
      if (plan.shown.length) await this.#reporter.bumped(plan);
    } catch (error) {
      for (const [path, isSave] of burst.saved)
        (error instanceof Interrupted ? this.#delayed : this.#failed).set(path, isSave);
      this.#reportError(error);
    }
  }

  async #takeBack(config: Config, busy: Map<string, number>): Promise<void> {
    const changed = this.#unchecked;
    this.#unchecked = new Map();
    try {
      const plan = await this.#saves.takeBack(config, changed, busy);
      for (const path of plan?.toBumpAgain ?? []) this.#delayed.set(path, true);
      if (plan?.shown.length) await this.#reporter.bumped(plan);
    } catch (error) {
      if (error instanceof Interrupted) this.#unchecked = changed;
      this.#reportError(error);
    }
  }

  /**
   * Handles the queued events. What stays queued waits for git or an editor. `configChanged` retries the failed saves.
   */
  async drain(config: Config, configChanged: boolean): Promise<void> {
    const { root, indexFile } = config.repository;
    if (this.isEmpty && !configChanged) return;
    // git may be half way through a checkout.
    if (existsSync(`${indexFile}.lock`))
      return this.#wait('waiting for git to release index.lock. Remove that file if no git is running');
    const index = attempt(() => signatureOf(indexFile));
    const busy = openForWriting(root);
    const [events, early] = [this.#takeEvents(root, busy), this.#early];
    this.dropSurvey();
    const survey = (await early) ?? (await this.#saves.survey(config, this.#files(config, [...events.keys()])));
    await this.#git.resolveUnsureWrites(survey.paths.filter((path) => events.has(path)));
    // git may have started meanwhile. Its events have not all arrived yet, so its writes would look like the user's.
    if (existsSync(`${indexFile}.lock`) || index !== attempt(() => signatureOf(indexFile))) {
      for (const [path, since] of events) this.#events.set(path, since);
      return;
    }
    const fresh = await this.#saves.findSaves(config, events, survey);
    // After a stash, a checkout and a pop, a file may hold just what it did, but on another commit.
    const hasHeadMoved = survey.head.commit !== this.#head;
    this.#head = survey.head.commit;
    for (const path of hasHeadMoved ? events.keys() : survey.paths)
      this.#unchecked.set(path, events.has(path) && !fresh.saved.has(path) ? 'git' : 'user');
    const retries: Saved = fresh.saved.size || configChanged ? this.#failed : new Map();
    const delayed = this.#delayed;
    this.#delayed = new Map();
    if (retries.size) this.#failed = new Map();
    // A file that is saved again while it waits for its bump gets one bump, not two.
    for (const waiting of [delayed, retries]) {
      for (const path of fresh.saved.keys()) {
        if (waiting.get(path)) fresh.saved.set(path, true);
        waiting.delete(path);
      }
    }
    // They are tried separately, so that one broken file does not hold up the others.
    for (const burst of [fresh, { saved: delayed }, { saved: retries }]) await this.#attempt(config, burst, busy);
    if (this.#unchecked.size) await this.#takeBack(config, busy);
    if (this.isEmpty) this.#waitingSince = undefined;
    if (this.isEmpty && !this.#failed.size) this.#lastMessage = undefined;
  }
}

// The watcher starts, passes events to the queue, reloads its config, and stops.
import { existsSync, type FSWatcher as SystemWatcher, watch } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import type { FSWatcher } from 'chokidar';
import { CONFIG_NAMES, type Config } from '../config/load.ts';
import { childOf, nameOf } from '../core/paths/glob.ts';
import { shareState, stateOf } from '../state/folder.ts';
import type { Claim } from '../state/lock.ts';
import { attempt } from '../system/files.ts';
import { Debounce } from './debounce.ts';
import { garbageCollector } from './garbage.ts';
import { GitActivity } from './git-activity.ts';
import { excludeFileOf } from './ignores.ts';
import { observe, watchLimitError } from './observer.ts';
import { Queue, type Reporter } from './queue.ts';
import { type Reach, reachFor } from './reach.ts';
import { Rescue } from './rescue.ts';
import { type SaveOptions, Saves } from './saves.ts';

export interface WatchOptions extends SaveOptions {
  reload(): Promise<Config>;
  /** The record of this watcher. The watcher stops when `watch stop` removes it, or when the repository is deleted. */
  claim?: Claim;
  reporter: Reporter & { reloaded(config: Config): void };
}

/** The swap, backup and probe files of editors, and our own. */
const TEMPORARY =
  /^(\..*\.sw[a-px]|.*~|4913|\.#.*|#.*#|.*___jb_\w+___|\.goutputstream-.*|.*\.crswap|.*\.tmp(\.[\d.]+)?|\.merge_file_.*)$/;

export class Watcher {
  /** Settles once the watcher has stopped and its last write is finished. */
  readonly stopped: Promise<void>;
  readonly #options: WatchOptions;
  readonly #git: GitActivity;
  readonly #rescue: Rescue;
  readonly #saves: Saves;
  readonly #queue: Queue;
  readonly #debounce = new Debounce(
    () => this.#enqueue(() => this.#queue.surveyEarly(this.#config)),
    () => this.#enqueue(() => this.#handleEvents()),
  );
  readonly #removedFolders = new Set<string>();
  readonly #collectGarbage = garbageCollector();
  #config: Config;
  #reach: Reach | undefined;
  #observer: FSWatcher | undefined;
  #claimWatcher: SystemWatcher | undefined;
  #excludesWatcher: SystemWatcher | undefined;
  /** What has changed on disk and has to be read again. */
  #stale: 'config' | 'ignores' | undefined;
  #work: Promise<unknown> = Promise.resolve();
  #isStopping = false;
  #requestStop!: (error?: unknown) => void;

  constructor(config: Config, options: WatchOptions) {
    this.#config = config;
    this.#options = options;
    this.#git = new GitActivity(config.repository, () => this.#onGitEvent());
    this.#git.watcher.on('error', (error) => this.stop(watchLimitError(error)));
    this.#rescue = new Rescue(stateOf(config.repository), () => this.#schedule());
    this.#saves = new Saves(options, this.#git, this.#rescue);
    this.#queue = new Queue(this.#saves, this.#git, options.reporter);
    this.stopped = new Promise((resolve) => {
      this.#requestStop = resolve;
    }).then((error) => this.#close(error));
  }

  /** Resolves when every folder is watched. If that fails, the watcher stops with the error. */
  async start(): Promise<boolean> {
    const begin = async (): Promise<void> => {
      if (this.#options.claim)
        this.#claimWatcher = watch(this.#options.claim.location, () => this.#mayContinue()).on('error', () =>
          this.stop(),
        );
      this.#watchExcludeFile();
      const reach = await reachFor(this.#config);
      const observing = this.#observe(this.#config, reach);
      // chokidar can be closed only once it has started, and it would keep the process alive.
      await Promise.all([observing, this.#saves.rememberPresent(this.#config, reach.concernsRules)]).finally(
        () => observing,
      );
    };
    this.#work = begin().catch((error) => this.stop(watchLimitError(error) ?? error));
    await this.#work;
    return !this.#isStopping;
  }

  stop(error?: unknown): void {
    this.#isStopping = true;
    this.#debounce.cancel();
    this.#requestStop(error);
  }

  async #close(error: unknown): Promise<void> {
    await this.#work;
    await this.#putBack().catch(() => undefined);
    this.#rescue.close();
    shareState(stateOf(this.#config.repository));
    this.#git.watcher.close();
    this.#claimWatcher?.close();
    this.#excludesWatcher?.close();
    await this.#observer?.close();
    if (error) throw error;
  }

  #watchExcludeFile(): void {
    const onEvent = (_: string, name: string | null): void => {
      if (name !== 'exclude') return;
      this.#stale = 'ignores';
      this.#schedule();
    };
    const folder = dirname(excludeFileOf(this.#config.repository));
    this.#excludesWatcher = attempt(() => watch(folder, onEvent).on('error', () => undefined));
  }

  #mayContinue(): boolean {
    if (!existsSync(this.#options.claim?.location ?? this.#config.repository.gitDir)) this.stop();
    return !this.#isStopping;
  }

  /** The new observer is ready before the old one closes, so no event falls between them. */
  async #observe(config: Config, reach: Reach): Promise<void> {
    const { warn } = this.#options.reporter;
    this.#reach = reach;
    const former = this.#observer;
    this.#observer = await observe(config, reach, {
      event: (path, raw) => this.#onEvent(path, raw),
      folderRemoved: (path) => {
        this.#removedFolders.add(path);
        this.#schedule();
      },
      warn,
      fatal: (error) => this.stop(error),
    });
    this.#git.isPolling = this.#observer.options.usePolling;
    await former?.close();
  }

  #isConfig(path: string): boolean {
    const { path: own, folder, sources } = this.#config;
    return (
      path === own ||
      sources.includes(path) ||
      CONFIG_NAMES.some((name) => name !== 'package.json' && path === childOf(folder, name))
    );
  }

  #onGitEvent(): void {
    this.#queue.dropSurvey();
    if (this.#mayContinue() && !this.#queue.isEmpty) this.#schedule();
  }

  #onEvent(path: string, raw?: string): void {
    if (path === '' || path === '.git') return void this.#mayContinue();
    if (TEMPORARY.test(nameOf(path))) return;
    if (raw) this.#git.note(raw, path);
    const isConfig = this.#isConfig(path);
    if (nameOf(path) === '.gitignore') this.#stale = 'ignores';
    else if (isConfig) this.#stale ??= 'config';
    const concernsRules = !isAbsolute(path) && this.#reach?.concernsRules(path);
    if (concernsRules) this.#queue.add(path);
    if (concernsRules || this.#stale) this.#schedule();
  }

  /** Runs tasks one at a time. */
  #enqueue(task: () => Promise<void>): void {
    this.#work = this.#work
      .then(() => (this.#mayContinue() ? task() : undefined))
      .catch((error) => this.#mayContinue() && this.#options.reporter.failed(error));
  }

  #schedule(delay: number = this.#config.debounce): void {
    if (!this.#isStopping) this.#debounce.restart(delay);
  }

  async #putBack(): Promise<void> {
    for (const message of await this.#rescue.putBack()) this.#options.reporter.warn(message);
  }

  /** Returns whether the rules have changed. A broken config is reported, and the last good one stays. */
  async #reload(): Promise<boolean> {
    const cause = this.#stale;
    this.#stale = undefined;
    const { reload, reporter } = this.#options;
    const loaded = await reload()
      .then(async (config) => ({ config, reach: await reachFor(config) }))
      .catch((error) => reporter.warn(`${error.message}. The last good config stays in force`));
    if (!loaded) return false;
    const isNew = JSON.stringify(loaded.config.data) !== JSON.stringify(this.#config.data);
    this.#config = loaded.config;
    if (isNew || cause === 'ignores')
      await this.#observe(loaded.config, loaded.reach).catch((error) => this.stop(error));
    if (isNew) reporter.reloaded(loaded.config);
    return isNew;
  }

  async #queueRemovedFiles(): Promise<void> {
    const folders = new Set(this.#removedFolders);
    this.#removedFolders.clear();
    if (folders.size)
      for (const path of await this.#saves.filesOnceIn(this.#config, folders))
        if (this.#reach?.concernsRules(path)) this.#queue.add(path);
  }

  async #handleEvents(): Promise<void> {
    await this.#putBack();
    await this.#queueRemovedFiles();
    const hasNewRules = this.#stale !== undefined && (await this.#reload());
    await this.#queue.drain(this.#config, hasNewRules);
    this.#git.forgetOld();
    this.#collectGarbage();
    if (!this.#queue.isEmpty && !this.#debounce.isRunning)
      this.#schedule(Math.min(1000, 25 + this.#queue.waitedMs / 10));
  }
}

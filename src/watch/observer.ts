// chokidar, set up for a work tree.
import { isAbsolute, join, resolve, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { nameOf, parentOf } from '../core/paths/glob.ts';
import { codeOf } from '../system/files.ts';
import { asGitNames } from '../system/names.ts';
import type { Reach } from './reach.ts';

interface Listener {
  /** `raw` is the system's name for the event, such as `rename`. It is missing if chokidar found the change itself. */
  event(path: string, raw?: string): void;
  /** A folder is gone. The files that were in it may get no events of their own. */
  folderRemoved(path: string): void;
  warn(message: string): void;
  /** The watcher can no longer see everything. */
  fatal(error: Error): void;
}

const ADVICE: Record<string, string> = {
  ENOSPC:
    'the system has run out of file watches. Raise the limit with "sudo sysctl fs.inotify.max_user_watches=524288"',
  EMFILE:
    'the system has run out of watchers or open files. Raise the limits with "sudo sysctl fs.inotify.max_user_instances=1024" and "ulimit -n"',
};

/** The error for a system that has no more watches to give, or undefined for any other. */
export function watchLimitError(error: unknown): NumbumpError | undefined {
  const advice = ADVICE[codeOf(error) ?? ''];
  return advice ? new NumbumpError(`${advice}, or narrow the rules' globs`) : undefined;
}

/** Resolves once every folder is watched. */
export async function observe(
  { repository: { root, gitDir }, location }: Config,
  reach: Reach,
  listener: Listener,
): Promise<FSWatcher> {
  const prefix = join(root, sep).replaceAll(sep, '/');
  /** From the root, or absolute for a config that lies outside. */
  const pathOf = (absolute: string): string => {
    const path = absolute.replaceAll(sep, '/');
    return path.startsWith(prefix)
      ? asGitNames(path.slice(prefix.length))
      : `${path}/` === prefix
        ? ''
        : resolve(absolute);
  };
  const entered = new Map<string, boolean>([['', true]]);
  const gitFolder = pathOf(gitDir);
  const enters = (folder: string): boolean => {
    if (!entered.has(folder)) {
      const isGitFolder = nameOf(folder) === '.git' || folder === gitFolder;
      // Nothing is remembered of the inside of a folder that is not entered.
      if (isGitFolder || !enters(parentOf(folder))) return false;
      entered.set(folder, reach.enters(folder));
    }
    return entered.get(folder) as boolean;
  };
  // On macOS and Windows one watch covers the whole tree, and reports the files in folders that are not entered too.
  const isInWatchedFolder = (path: string): boolean => isAbsolute(path) || enters(parentOf(path));
  let skipsFiles = false;
  const watcher = watch([root, ...(pathOf(location) === location ? [location] : [])], {
    ignoreInitial: true,
    followSymlinks: false,
    // Its handling of atomic saves would delay them, and the debounce covers them.
    atomic: false,
    ignored(absolute, stats) {
      if (skipsFiles && stats?.isFile() && absolute.startsWith(prefix)) return true;
      const path = pathOf(absolute);
      return stats?.isDirectory() ? !enters(path) : nameOf(path) === '.git' || !isInWatchedFolder(path);
    },
  });
  // Keeping track of each file is a large part of chokidar's time and memory. Only polling needs it: the system names
  // every file that is written or removed, unless its whole folder is moved away.
  skipsFiles = !watcher.options.usePolling;
  watcher.on('all', (event, absolute) => {
    const path = pathOf(absolute);
    if (event === 'unlinkDir' && path) {
      entered.delete(path);
      listener.folderRemoved(path);
    }
    listener.event(path);
  });
  watcher.on('raw', (event, name, details) => {
    const { watchedPath } = details as { watchedPath?: string };
    if (!watchedPath || !name) return;
    const path = pathOf(watchedPath === location ? location : resolve(watchedPath, name));
    if (isInWatchedFolder(path)) listener.event(path, event);
  });
  try {
    await new Promise<void>((ready, fail) => {
      let onFatal: (error: Error) => void = fail;
      // When watches run out, chokidar reports errors and then `ready` all the same.
      watcher.on('error', (error) => {
        const fatal = watchLimitError(error);
        if (fatal) onFatal(fatal);
        else listener.warn(`a folder cannot be watched: ${(error as Error).message}`);
      });
      watcher.once('ready', () => {
        onFatal = listener.fatal;
        // The first files of a new folder are written before it is watched, so chokidar has to find them.
        skipsFiles = false;
        ready();
      });
    });
  } catch (error) {
    await watcher.close();
    throw error;
  }
  return watcher;
}

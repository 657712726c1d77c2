// What `init`, `install` and `uninstall` would do, as data: it is either shown or carried out.
import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { FileDiff } from '../core/diff.ts';
import { isInsideGit } from '../core/rules/path-set.ts';
import type { Repository } from '../git/repository.ts';
import { readSetting, writeSetting } from '../git/settings.ts';
import { attempt, onFile, pathWithin, realLocation, statOf } from '../system/files.ts';

export interface Step {
  description: string;
  /** For a change in the work tree. */
  diff?: FileDiff;
  perform(): unknown;
}

function writeWhole(location: string, bytes: Buffer, mode: number): void {
  const temporary = `${location}.numbump-new`;
  try {
    mkdirSync(dirname(location), { recursive: true });
    writeFileSync(temporary, bytes);
    chmodSync(temporary, mode);
    renameSync(temporary, location);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function removeWithEmptyFolder(location: string): void {
  rmSync(location);
  if (!/[\\/]hooks$/.test(dirname(location))) attempt(() => rmdirSync(dirname(location)));
}

export class Setup {
  readonly steps: Step[] = [];
  /** What the user must do for it to work, and what is only good to know. */
  readonly notes: string[] = [];
  readonly tips: string[] = [];
  readonly repository: Repository;

  constructor(repository: Repository) {
    this.repository = repository;
  }

  /** Paths are absolute or from the root. */
  locate(path: string): string {
    return resolve(this.repository.root, path);
  }

  nameOf(path: string): string {
    return pathWithin(this.repository.root, this.locate(path)) ?? path;
  }

  /** One character a byte. */
  read(path: string): string | undefined {
    const location = this.locate(path);
    return existsSync(location) ? onFile(this.nameOf(path), () => readFileSync(location, 'latin1')) : undefined;
  }

  /**
   * `undefined` removes the file. A file that exists keeps its mode, unless `replace` says that it has been moved away.
   */
  write(path: string, text: string | undefined, { mode = 0o644, replace = false } = {}): void {
    const old = replace ? undefined : this.read(path);
    if (old === text) return;
    const [before, after] = [old, text].map((content) =>
      content === undefined ? undefined : Buffer.from(content, 'latin1'),
    );
    const location = replace ? this.locate(path) : realLocation(this.locate(path));
    const name = this.nameOf(path);
    const inWorkTree = pathWithin(this.repository.root, location);
    this.steps.push({
      description: `${!after ? 'remove' : before ? 'update' : 'create'} ${name}`,
      diff: inWorkTree && !replace && !isInsideGit(inWorkTree) ? { path: inWorkTree, before, after } : undefined,
      perform: () =>
        onFile(name, () =>
          after ? writeWhole(location, after, statOf(location)?.mode ?? mode) : removeWithEmptyFolder(location),
        ),
    });
  }

  /** Sets or unsets a value in the repository's own git config. */
  async configure(key: string, value: string | undefined): Promise<void> {
    if ((await readSetting(this.repository, key, 'local')) === value) return;
    const description = `${value === undefined ? 'unset' : 'set'} ${key} in git's config`;
    this.steps.push({ description, perform: () => writeSetting(this.repository, key, value) });
  }
}

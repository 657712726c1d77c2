// What `init`, `install` and `uninstall` would do, as data: it is either shown or carried out.
import { chmodSync, existsSync, mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { parentOf } from '../core/paths/glob.ts';
import { isInsideGit } from '../core/paths/path-set.ts';
import type { FileDiff } from '../core/text/diff.ts';
import { decode, encodeText, type TextFile } from '../core/text/encoding.ts';
import type { Repository } from '../git/repository.ts';
import { readSetting, writeSetting } from '../git/settings.ts';
import { isOutsideCheckout, readOutsideCheckout, sparsePaths } from '../git/sparse.ts';
import { share } from '../state/sharing.ts';
import { attempt, onFile, pathWithin, realLocation, renamePatiently, statOf, whereSupported } from '../system/files.ts';
import { shellQuote } from './shell.ts';

export interface SetupStep {
  description: string;
  /** The file or git setting that the step changes. */
  file?: string;
  setting?: string;
  /** Set for a change to a file that git may track. */
  diff?: FileDiff;
  perform(): unknown;
}

function writeWhole(location: string, bytes: Buffer, mode: number): void {
  const temporary = `${location}.numbump-new`;
  try {
    mkdirSync(dirname(location), { recursive: true });
    writeFileSync(temporary, bytes, { mode });
    whereSupported(() => chmodSync(temporary, mode));
    renamePatiently(temporary, location);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function removeWithEmptyFolder(location: string): void {
  rmSync(location);
  if (!/[\\/]hooks$/.test(dirname(location))) attempt(() => rmdirSync(dirname(location)));
}

export class Setup {
  readonly steps: SetupStep[] = [];
  /** What the user must know or do. */
  readonly notes: string[] = [];
  /** What is only good to know. `--quiet` leaves these out. */
  readonly tips: string[] = [];
  /** The hook manager that numbump's hooks go through. */
  manager?: string;
  readonly repository: Repository;
  readonly #planned = new Map<string, { old?: string; text?: string; mode: number; step: SetupStep }>();

  constructor(repository: Repository) {
    this.repository = repository;
  }

  /** The absolute form of a path, which may be relative to the repository's root. */
  locate(path: string): string {
    return resolve(this.repository.root, path);
  }

  nameOf(path: string): string {
    return pathWithin(this.repository.root, this.locate(path)) ?? path;
  }

  /** Whether a file or folder is missing from the disk only because a sparse checkout leaves it out. */
  isLeftOut(path: string): boolean {
    if (existsSync(this.locate(path))) return false;
    const name = this.nameOf(path);
    return [...sparsePaths(this.repository)].some((sparse) => sparse === name || sparse.startsWith(`${name}/`));
  }

  /** Whether the project has this file or folder now, on disk or outside the sparse checkout. */
  has(path: string): boolean {
    return existsSync(this.locate(path)) || this.isLeftOut(path);
  }

  /** Says that a file is outside the sparse checkout, and what to type to get it. */
  describeLeftOut(path: string): string {
    const missing = parentOf(this.nameOf(path)) || `/${this.nameOf(path)}`;
    return `${missing} is outside your sparse checkout. Run "git sparse-checkout add ${shellQuote(missing)}"`;
  }

  /** The file as it will be after the steps so far, with one character for each byte. */
  read(path: string): string | undefined {
    const location = this.locate(path);
    const planned = this.#planned.get(realLocation(location));
    if (planned) return planned.text;
    if (existsSync(location)) return onFile(this.nameOf(path), () => readFileSync(location, 'latin1'));
    return readOutsideCheckout(this.repository, location)?.toString('latin1');
  }

  /**
   * Plans to write a file, or to remove it if `text` is undefined. A file that exists keeps its mode, unless `replace`
   * says that an earlier step moves it away.
   */
  write(path: string, text: string | undefined, options: { mode?: number; replace?: boolean } = {}): void {
    const { replace } = options;
    const location = replace ? this.locate(path) : realLocation(this.locate(path));
    // Several changes to one file are one step.
    const earlier = this.#planned.get(location);
    const mode = options.mode ?? earlier?.mode ?? 0o644;
    if (earlier) this.steps.splice(this.steps.indexOf(earlier.step), 1);
    this.#planned.delete(location);
    const old = earlier ? earlier.old : replace ? undefined : this.read(path);
    if (old === text) return;
    if (isOutsideCheckout(this.repository, location) || this.isLeftOut(dirname(location))) {
      const note = `Some files were not changed: ${this.describeLeftOut(location)}, and then run numbump again.`;
      if (!this.notes.includes(note)) this.notes.push(note);
      return;
    }
    const [before, after] = [old, text].map((content) =>
      content === undefined ? undefined : Buffer.from(content, 'latin1'),
    );
    const name = this.nameOf(path);
    const inWorkTree = pathWithin(this.repository.root, location);
    // husky's generated hooks lie in a folder `_` that git ignores. They are reported as that one folder.
    const isGenerated = basename(dirname(location)) === '_';
    const verb = !after ? 'remove' : before ? 'update' : 'create';
    const file = isGenerated ? dirname(name) : name;
    const step: SetupStep = {
      description: isGenerated ? `write git's hooks in ${file}` : `${verb} ${file}`,
      file,
      diff:
        inWorkTree && !replace && !isGenerated && !isInsideGit(inWorkTree)
          ? { path: inWorkTree, before, after }
          : undefined,
      perform: () => {
        onFile(name, () =>
          after ? writeWhole(location, after, statOf(location)?.mode ?? mode) : removeWithEmptyFolder(location),
        );
        const isInGit = (path: string): boolean => Boolean(pathWithin(this.repository.commonDir, path));
        share(this.repository, () => [dirname(location), location].filter(isInGit));
      },
    };
    this.steps.push(step);
    this.#planned.set(location, { old, text, mode, step });
  }

  /** A missing file reads as empty. */
  readText(path: string): TextFile {
    return decode(path, Buffer.from(this.read(path) ?? '', 'latin1'));
  }

  /** Writes the text in the file's own encoding. */
  writeText({ path, bytes, bomLength, encoding }: TextFile, text: string): void {
    this.write(path, Buffer.concat([bytes.subarray(0, bomLength), encodeText(text, encoding)]).toString('latin1'));
  }

  /** Sets or unsets a value in the repository's own git config. */
  async configure(key: string, value: string | undefined): Promise<void> {
    if ((await readSetting(this.repository, key, 'local')) === value) return;
    const description = `${value === undefined ? 'unset' : 'set'} ${key} in git's config`;
    this.steps.push({ description, setting: key, perform: () => writeSetting(this.repository, key, value) });
  }
}

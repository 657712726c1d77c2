// Finds the versions that a project keeps, and proposes a rule for each.

import { join } from 'node:path';
import type { Ecosystem } from '../core/ecosystems/ecosystem.ts';
import { ECOSYSTEMS, presetByFileName } from '../core/ecosystems/index.ts';
import { ignoreFault, unlessFault } from '../core/errors.ts';
import { formatOf } from '../core/formats/index.ts';
import { nameOf, parentOf } from '../core/glob.ts';
import { MAX_FILE_BYTES } from '../core/limits.ts';
import { searchFor, tryLocate } from '../core/locators/index.ts';
import { loadReader, selectKey, textAt } from '../core/locators/key.ts';
import { scalarOf } from '../core/locators/key-path.ts';
import { PathSet } from '../core/rules/path-set.ts';
import type { TextFile } from '../core/text/encoding.ts';
import type { Repository } from '../git/repository.ts';
import { gitTree } from '../snapshots/tree.ts';
import { readTextFile } from '../system/files.ts';

interface Found {
  /** From the config's folder. */
  path: string;
  kind: string;
  value: string;
}

export interface Proposal {
  name: string;
  /** The folder globs of a workspace. */
  each?: string[];
  /** The folder whose changes count. Undefined where each file triggers itself. */
  watches?: string;
  files: string[];
  found: Found[];
  /** The manifests that name this one as their parent, and the key at which they hold its version. */
  modules?: { files: string[]; key: string };
}

const NOT_THE_PROJECT =
  /(^|\/)(node_modules|vendor|third_party|Pods|tests?|__tests__|testdata|fixtures?|examples?|samples?|docs?|\.[^/]+)\//i;
const VERSION_FILE = /^(VERSION|version\.txt|VERSION\.txt|\.version|BUILD|BUILD_NUMBER)$/;
const ecosystemOf = (name: string): Ecosystem | undefined => ECOSYSTEMS.find((ecosystem) => ecosystem.name === name);
const WORKSPACES = ECOSYSTEMS.flatMap(({ presets, workspaces = [] }) =>
  workspaces.flatMap(({ file, keys }) => keys.map((key) => [file, key, presets[0].files[0]])),
);

type Read = (path: string) => TextFile | undefined;

async function findVersion(path: string, read: Read): Promise<Found[]> {
  const file = read(path);
  const search = await searchFor({}, path);
  const [hit] = (file && tryLocate(search, file)) ?? [];
  if (!file || !hit || ecosystemOf(search.kind)?.recognises?.(file.text) === false) return [];
  return [{ path, kind: search.kind === 'value' ? 'version' : search.kind, value: hit.value }];
}

async function proposeWorkspaces(found: Found[], read: Read, depth: number): Promise<Proposal[]> {
  const proposals: Proposal[] = [];
  for (const [path, key, manifest] of WORKSPACES) {
    const [file, reader] = [read(path), await loadReader(formatOf(path) ?? '')];
    try {
      const each = file
        ? selectKey(reader(file), key)
            .flatMap((node) => scalarOf(node)?.raw ?? [])
            .filter((folder) => folder !== '.')
        : [];
      const folders = each.length ? new PathSet(each, depth) : undefined;
      const members = found.filter(
        (entry) => nameOf(entry.path) === manifest && entry.path !== manifest && folders?.has('', parentOf(entry.path)),
      );
      if (members.length) proposals.push({ name: 'packages', each, watches: '', files: [manifest], found: members });
    } catch (error) {
      ignoreFault(error);
    }
  }
  return proposals;
}

async function findModules({ path: parent, kind }: Found, paths: string[], read: Read): Promise<Proposal['modules']> {
  const modules = ecosystemOf(kind)?.modules;
  if (!modules) return undefined;
  const reader = await loadReader(formatOf(parent) ?? '');
  const valueIn = (path: string, key: string): string | undefined => {
    const file = read(path);
    return file && unlessFault(() => textAt(reader(file), key));
  };
  const names = Object.entries(modules.alike).map(([key, own]) => [key, valueIn(parent, own)] as const);
  const isModule = (path: string): boolean =>
    nameOf(path) === nameOf(parent) && names.every(([key, value]) => value && valueIn(path, key) === value);
  return { files: paths.filter(isModule), key: modules.key };
}

export async function detect(repository: Repository, folder: string): Promise<Proposal[]> {
  const read: Read = (path) =>
    unlessFault(() => readTextFile(join(repository.root, folder, path), path, MAX_FILE_BYTES));
  const paths = (await gitTree(repository, true).list(folder)).map((path) =>
    path.slice(folder ? folder.length + 1 : 0),
  );
  const candidates = paths.filter(
    (path) => VERSION_FILE.test(path) || (presetByFileName(path) && !NOT_THE_PROJECT.test(path)),
  );
  const found = (await Promise.all(candidates.map((path) => findVersion(path, read)))).flat();

  const proposals = await proposeWorkspaces(found, read, folder.split('/').length);
  const inWorkspace = new Set(proposals.flatMap((proposal) => proposal.found));
  const generated = found.flatMap(({ kind }) => ecosystemOf(kind)?.generates ?? []);
  for (const entry of found.filter((candidate) => !inWorkspace.has(candidate))) {
    if (generated.includes(entry.kind)) continue;
    const watches = (ecosystemOf(entry.kind)?.watches ?? String)(parentOf(entry.path));
    const fellow = proposals.find(
      (proposal) => !proposal.each && proposal.found[0].kind === entry.kind && proposal.watches === watches,
    );
    fellow?.files.push(entry.path);
    fellow?.found.push(entry);
    if (!fellow)
      proposals.push({
        name: watches ? nameOf(watches) : entry.kind,
        watches,
        files: [entry.path],
        found: [entry],
        modules: await findModules(entry, candidates, read),
      });
  }
  return proposals;
}

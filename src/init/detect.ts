// Finds the versions that a project keeps, and proposes a rule for each.

import { join } from 'node:path';
import { presetByFileName } from '../core/ecosystems/index.ts';
import { ignoreFault, unlessFault } from '../core/errors.ts';
import { nameOf, parentOf } from '../core/glob.ts';
import { MAX_FILE_BYTES } from '../core/limits.ts';
import { searchFor, tryLocate } from '../core/locators/index.ts';
import { loadReader, selectKey } from '../core/locators/key.ts';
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
  /** The pom.xml files that have this one as their parent. */
  modules?: string[];
}

const NOT_THE_PROJECT =
  /(^|\/)(node_modules|vendor|third_party|Pods|tests?|__tests__|testdata|fixtures?|examples?|samples?|docs?|\.[^/]+)\//i;
const VERSION_FILE = /^(VERSION|version\.txt|VERSION\.txt|\.version|BUILD|BUILD_NUMBER)$/;
/** The manifest that lists a workspace's members, the key of the list, and each member's manifest. */
const WORKSPACES = [
  ['package.json', 'json', 'workspaces[*]', 'package.json'],
  ['package.json', 'json', 'workspaces.packages[*]', 'package.json'],
  ['pnpm-workspace.yaml', 'yaml', 'packages[*]', 'package.json'],
  ['Cargo.toml', 'toml', 'workspace.members[*]', 'Cargo.toml'],
  ['pyproject.toml', 'toml', 'tool.uv.workspace.members[*]', 'pyproject.toml'],
];

type Read = (path: string) => TextFile | undefined;

async function findVersion(path: string, read: Read): Promise<Found[]> {
  const file = read(path);
  const search = await searchFor({}, path);
  const [hit] = (file && tryLocate(search, file)) ?? [];
  // Other things than browser extensions have a manifest.json.
  if (!hit || (search.kind === 'webextension' && !file?.text.includes('"manifest_version"'))) return [];
  return [{ path, kind: search.kind === 'value' ? 'version' : search.kind, value: hit.value }];
}

async function proposeWorkspaces(found: Found[], read: Read, depth: number): Promise<Proposal[]> {
  const proposals: Proposal[] = [];
  for (const [path, format, key, manifest] of WORKSPACES) {
    const [file, reader] = [read(path), await loadReader(format)];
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

async function findModules(parent: string, paths: string[], read: Read): Promise<string[]> {
  const reader = await loadReader('xml');
  const textAt = (path: string, key: string): string | undefined => {
    const file = read(path);
    return file && unlessFault(() => scalarOf(selectKey(reader(file), key)[0])?.raw);
  };
  const names = ['artifactId', 'version'].map(
    (field) => [`project.parent.${field}`, textAt(parent, `project.${field}`)] as const,
  );
  return paths.filter(
    (path) => nameOf(path) === 'pom.xml' && names.every(([key, value]) => value && textAt(path, key) === value),
  );
}

/** An app's platform files lie in subfolders, but stand for the whole app. */
function watchedFolder({ path, kind }: Found): string | undefined {
  if (kind === 'zone') return undefined;
  if (['android', 'xcode', 'windows-rc', 'webextension'].includes(kind)) return '';
  return parentOf(path).replace(/(^|\/)Properties$/, '');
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
  const hasFlutter = found.some(({ kind }) => kind === 'flutter');
  for (const entry of found.filter((candidate) => !inWorkspace.has(candidate))) {
    // Flutter writes the platforms' numbers from pubspec.yaml.
    if (hasFlutter && ['android', 'xcode', 'windows-rc'].includes(entry.kind)) continue;
    const watches = watchedFolder(entry);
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
        modules: entry.kind === 'maven' ? await findModules(entry.path, candidates, read) : [],
      });
  }
  return proposals;
}

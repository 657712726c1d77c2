// standard-version and commit-and-tag-version.
import type { Node } from '../../core/formats/tree.ts';
import type { Locating } from '../places/place.ts';
import { nodesAt, Table, textOf } from './table.ts';
import { ADVICE, type FileEntry, type Hints, type Tool, Translation } from './tool.ts';

const CONFIGS = [
  ['.versionrc'],
  ['.versionrc.json'],
  ['package.json', 'standard-version'],
  ['package.json', 'commit-and-tag-version'],
];
const SCRIPTS = ['.versionrc.js', '.versionrc.cjs', '.versionrc.mjs'];
const DEFAULT_FILES = ['package.json', 'bower.json', 'manifest.json'];

const HINTS: Hints = [
  [/^(types|header|infile)$|UrlFormat$/, ADVICE.changelog],
  [/^scripts$/, ADVICE.commands],
  [/^preMajor$/, ADVICE.majorZero],
  [/^(releaseCommitMessageFormat|sign)$/, ADVICE.commitAndTag],
];

interface Entry extends FileEntry {
  type?: string;
  updater?: string;
}

function entryOf(node: Node, config: Table): Entry {
  const own = config.inner(node);
  const glob = textOf(node) ?? own.text('filename') ?? '';
  return { glob, start: node.start, type: own.text('type'), updater: own.text('updater') };
}

function locatingOf({ glob, type }: Entry): Locating {
  if (type === 'gradle') return { preset: 'gradle' };
  if (type === 'openapi') return { key: 'info.version' };
  return /\.(json|ya?ml)$/.test(glob) && !/(^|\/)package\.json$/.test(glob) ? { key: 'version' } : {};
}

export const versionrc: Tool = async (files) => {
  for (const [path, key] of CONFIGS) {
    const [node] = await nodesAt(files, path, key);
    if (!node) continue;
    const [settings, table] = [new Translation(path, files), new Table(node)];
    const listed = (name: string): Entry[] => table.items(name).map((item) => entryOf(item, table));
    const defaults = DEFAULT_FILES.filter((name) => files.paths.includes(name)).map((glob) => ({
      glob,
      start: node.start,
    }));
    const sources: Entry[] = table.node('packageFiles') ? listed('packageFiles') : defaults;
    for (const entry of sources.filter(({ updater }) => !updater))
      await settings.setHome(entry.glob, locatingOf(entry));
    for (const entry of [...sources, ...listed('bumpFiles')]) {
      if (entry.updater) settings.skip(`${entry.glob}, which the script ${entry.updater} updates`, entry.start);
      else await settings.addPlace(entry, locatingOf(entry));
    }
    const prefix = table.node('tagPrefix') ?? table.node('tag-prefix');
    settings.setTag(`${textOf(prefix) ?? 'v'}{version}`, prefix?.start);
    settings.skip(ADVICE.levelFromMessages);
    return settings.finish(table, HINTS);
  }
  const script = SCRIPTS.find((name) => files.paths.includes(name));
  const settings = script === undefined ? undefined : new Translation(script, files);
  settings?.skip('all of it, since it is a script, and numbump runs none');
  return settings;
};

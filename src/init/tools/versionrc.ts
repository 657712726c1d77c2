// standard-version and commit-and-tag-version.
import type { Node } from '../../core/formats/tree.ts';
import { selectKey } from '../../core/locators/key.ts';
import type { Locating } from '../places/place.ts';
import { LEVEL_FROM_MESSAGES, NO_COMMANDS, namesIn, rootsOf, type Tool, Translation, textIn, textOf } from './tool.ts';

const CONFIGS = [
  ['.versionrc'],
  ['.versionrc.json'],
  ['package.json', 'standard-version'],
  ['package.json', 'commit-and-tag-version'],
];
const SCRIPTS = ['.versionrc.js', '.versionrc.cjs', '.versionrc.mjs'];
const DEFAULT_FILES = ['package.json', 'bower.json', 'manifest.json'];

interface Entry {
  path: string;
  type?: string;
  updater?: string;
}

const entryOf = (node: Node): Entry => ({
  path: textOf(node) ?? textIn([node], 'filename') ?? '',
  type: textIn([node], 'type'),
  updater: textIn([node], 'updater'),
});

function locatingOf({ path, type }: Entry): Locating {
  if (type === 'gradle') return { preset: 'gradle' };
  if (type === 'openapi') return { key: 'info.version' };
  return /\.(json|ya?ml)$/.test(path) && !/(^|\/)package\.json$/.test(path) ? { key: 'version' } : {};
}

export const versionrc: Tool = async (files) => {
  for (const [path, key] of CONFIGS) {
    const roots = await rootsOf(files, path);
    const table = key ? selectKey(roots, key) : roots;
    if (!table.length) continue;
    const settings = new Translation(path, files);
    const listed = (name: string): Entry[] | undefined =>
      selectKey(table, name).length ? selectKey(table, `${name}[*]`).map(entryOf) : undefined;
    const defaults = DEFAULT_FILES.filter((name) => files.paths.includes(name)).map((name) => ({ path: name }));
    const sources: Entry[] = listed('packageFiles') ?? defaults;
    for (const entry of sources.filter(({ updater }) => !updater))
      await settings.setHome(entry.path, locatingOf(entry));
    for (const entry of [...sources, ...(listed('bumpFiles') ?? [])]) {
      if (entry.updater) settings.skip(`${entry.path}, which the script ${entry.updater} updates`);
      else await settings.addPlace(entry.path, locatingOf(entry));
    }
    settings.setTag(`${textIn(table, 'tagPrefix') ?? textIn(table, 'tag-prefix') ?? 'v'}{version}`);
    settings.skip(LEVEL_FROM_MESSAGES);
    settings.skipEach(namesIn(table[0]), [
      [/^(types|header|infile)$|UrlFormat$/, 'numbump writes no changelog entries'],
      [/^scripts$/, NO_COMMANDS],
    ]);
    return settings;
  }
  const script = SCRIPTS.find((name) => files.paths.includes(name));
  const settings = script === undefined ? undefined : new Translation(script, files);
  settings?.skip('all of it, since it is a script, and numbump runs none');
  return settings;
};

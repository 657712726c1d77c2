import type { Node } from '../../core/formats/tree.ts';
import { childOf } from '../../core/glob.ts';
import { selectKey } from '../../core/locators/key.ts';
import { childrenNamed } from '../../core/locators/key-path.ts';
import type { ProjectFiles } from '../files.ts';
import { isChangelog, isNotShipped } from '../paths.ts';
import { LEVEL_FROM_MESSAGES, namesIn, rootsOf, type Tool, Translation, textIn, textOf } from './tool.ts';

const FOLDERS = ['', '.', '.github/', '.github/.'];
const MARK = 'x-release-please-';
const PARTS = ['version', 'major', 'minor', 'patch'];

const findFile = ({ paths }: ProjectFiles, name: string): string | undefined =>
  FOLDERS.map((prefix) => prefix + name).find((path) => paths.includes(path));

function pathOf(entry: Node, folder: string): string {
  const named = textOf(entry) ?? textIn([entry], 'path') ?? '';
  return named.startsWith('/') ? named.slice(1) : childOf(folder, named);
}

function addMarked(settings: Translation, path: string): void {
  for (const part of PARTS) {
    const isInBlock = (text: string, offset: number): boolean =>
      text.lastIndexOf(`${MARK}start-${part}`, offset) > text.lastIndexOf(`${MARK}end`, offset);
    const to = part === 'version' ? undefined : `$${part}`;
    settings.addLines(path, (line) => line.includes(MARK + part), { to, locating: { marker: MARK + part } });
    settings.addCopies(path, (text, { start }) => isInBlock(text, start), { to });
  }
}

/** Of JSONPath and XPath, the plain steps and filters that a key has too. */
function keyOf(entry: Node): string | undefined {
  const [json, xml] = [textIn([entry], 'jsonpath'), textIn([entry], 'xpath')];
  const key =
    json
      ?.replace(/^\$\.?(?!\.)/, '')
      .replace(/\[\?\(@\.([\w-]+)(?:\.value)?\s*===?\s*['"]([^'"]*)['"]\)\]/g, '[$1=$2]') ??
    xml
      ?.replace(/^\/\/?/, '')
      .replace(/\*\[local-name\(\)=['"](\w+)['"]\]/g, '$1')
      .replaceAll('/', '.');
  return key && !/\.\.|[?($]/.test(key) ? key : undefined;
}

async function addExtraFile(settings: Translation, entry: Node, path: string): Promise<void> {
  const [type, key] = [textIn([entry], 'type'), keyOf(entry)];
  const expression = textIn([entry], 'jsonpath') ?? textIn([entry], 'xpath');
  if (key) await settings.addPlace(path, { key });
  else if (expression) settings.skip(`${path}, at ${expression}`);
  else if (type === 'pom') await settings.addPlace(path, { preset: 'maven' });
  else if (!type && /\.(json|toml|ya?ml)$/.test(path))
    settings.addLines(path, (line) => /^\s{0,4}"?version"?\s*[:=]/.test(line));
  else addMarked(settings, path);
}

/** It knows one version: that of the root package, or else of the only one. */
export const releasePlease: Tool = async (files) => {
  const [config, manifest] = ['release-please-config.json', 'release-please-manifest.json'].map((name) =>
    findFile(files, name),
  );
  const marked = files
    .likeliest()
    .filter(({ path, text }) => text.includes(MARK) && !isChangelog(path) && !isNotShipped(path));
  if (!config && !manifest && !marked.length) return undefined;
  const settings = new Translation(config ?? manifest ?? 'release-please', files);
  settings.skip(`${LEVEL_FROM_MESSAGES}, and the changelog`);

  const roots = config ? await rootsOf(files, config) : [];
  const [packages] = selectKey(roots, 'packages');
  const folders = namesIn(packages);
  const folder = folders.length === 1 ? folders[0] : '.';
  const tableOf = (name: string): Node[] => (packages ? childrenNamed(packages, name) : []);
  for (const other of folders.filter((name) => name !== folder)) {
    if (selectKey(tableOf(other), 'extra-files[*]').length)
      settings.skip(`the extra-files of ${other} (add them to a rule's sync)`);
  }
  if (folders.length > 1) settings.skip("the packages' versions in its manifest");
  if (folders.length && !folders.includes(folder)) return settings;

  const tables = [...tableOf(folder), ...roots];
  if (folders.length < 2 && textIn(tables, 'include-v-in-tag') === 'false') settings.setTag('{version}');
  if (manifest) await settings.setHome(manifest, { key: `["${folder}"]` });
  for (const entry of selectKey(tables, 'extra-files[*]'))
    await addExtraFile(settings, entry, pathOf(entry, folder === '.' ? '' : folder));
  for (const { path } of marked) {
    addMarked(settings, path);
    await settings.setHome(path, { marker: `${MARK}version` });
  }
  return settings;
};

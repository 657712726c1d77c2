import type { Node } from '../../core/formats/tree.ts';
import { childOf } from '../../core/paths/glob.ts';
import type { ProjectFiles } from '../files.ts';
import { isChangelog, isNotShipped } from '../paths.ts';
import { nodesAt, Table, textOf } from './table.ts';
import { ADVICE, type FileEntry, type Hints, type Tool, Translation } from './tool.ts';

const FOLDERS = ['', '.', '.github/', '.github/.'];
const MARK = 'x-release-please-';
const PARTS = ['version', 'major', 'minor', 'patch'];

const findFile = ({ paths }: ProjectFiles, name: string): string | undefined =>
  FOLDERS.map((prefix) => prefix + name).find((path) => paths.includes(path));

const HINTS: Hints = [
  [/changelog/, ADVICE.changelog],
  [/pre-major$/, ADVICE.majorZero],
];

/** For the release types that take a tag's first part from the package's name: where that name is. */
const PACKAGE_NAMES: Record<string, [file: string, key: string]> = {
  node: ['package.json', 'name'],
  rust: ['Cargo.toml', 'package.name'],
  dart: ['pubspec.yaml', 'name'],
  helm: ['Chart.yaml', 'name'],
};

function addMarked(settings: Translation, entry: FileEntry): void {
  for (const part of PARTS) {
    const isInBlock = (text: string, offset: number): boolean =>
      text.lastIndexOf(`${MARK}start-${part}`, offset) > text.lastIndexOf(`${MARK}end`, offset);
    const more = { to: part === 'version' ? undefined : `$${part}`, isExact: true };
    settings.addLines(entry, (line) => line.includes(MARK + part), { ...more, locating: { marker: MARK + part } });
    settings.addCopies(entry, (text, { start }) => isInBlock(text, start), more);
  }
}

/** Converts a JSONPath or an XPath to a key. Undefined if it uses more than plain steps and filters. */
function keyOf(json: string | undefined, xml: string | undefined): string | undefined {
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

/** An entry with no type has the version at the top of a structured file, or else where the file marks it. */
async function addExtraFile(
  settings: Translation,
  item: Node,
  own: Table,
  folder: string,
  files: ProjectFiles,
): Promise<void> {
  const named = textOf(item) ?? own.text('path') ?? '';
  const entry = { glob: named.startsWith('/') ? named.slice(1) : childOf(folder, named), start: item.start };
  // `glob` is read only so that it is not reported as left out.
  const [type, json, xml] = ['type', 'jsonpath', 'xpath', 'glob'].map((name) => own.text(name));
  const key = keyOf(json, xml);
  const isStructured = !type && /\.(json|toml|ya?ml|xml)$/.test(named) && !files.read(entry.glob)?.text.includes(MARK);
  const root = isStructured && named.endsWith('.xml') && new Table((await nodesAt(files, entry.glob))[0]).names[0];
  if (key) await settings.addPlace(entry, { key });
  else if (json ?? xml) settings.skip(`${entry.glob}, at ${json ?? xml}`, item.start);
  else if (type === 'pom') await settings.addPlace(entry, { preset: 'maven' });
  else if (isStructured) await settings.addPlace(entry, { key: root ? `["${root}"].version` : 'version' });
  else addMarked(settings, entry);
}

/** Unless it is told otherwise, a tag begins with the package's name, as in `widget-v1.2.3`. */
async function tagForm(
  setting: (name: string) => string | undefined,
  folder: string,
  files: ProjectFiles,
): Promise<string> {
  const [file, key] = PACKAGE_NAMES[setting('release-type') ?? 'node'] ?? [];
  const inManifest = file && textOf((await nodesAt(files, childOf(folder, file), key))[0]);
  const [component, packageName, separator] = ['component', 'package-name', 'tag-separator'].map(setting);
  const name = component ?? (packageName ?? inManifest)?.replace(/^@[^/]+\//, '');
  const prefix = setting('include-component-in-tag') !== 'false' && name ? name + (separator ?? '-') : '';
  return `${prefix}${setting('include-v-in-tag') === 'false' ? '' : 'v'}{version}`;
}

/** Reads the settings of one package: the root package, or else the only one. */
export const releasePlease: Tool = async (files) => {
  const [config, manifest] = ['release-please-config.json', 'release-please-manifest.json'].map((name) =>
    findFile(files, name),
  );
  const marked = files
    .likeliest()
    .filter(({ path, text }) => text.includes(MARK) && !isChangelog(path) && !isNotShipped(path));
  if (!config && !manifest && !marked.length) return undefined;
  const settings = new Translation(config ?? manifest ?? 'release-please', files);
  settings.skip(`${ADVICE.levelFromMessages}, and writing the changelog`);

  const common = new Table(config ? (await nodesAt(files, config))[0] : undefined);
  const packages = common.inner(common.node('packages'));
  const name = packages.names.length === 1 ? packages.names[0] : '.';
  for (const other of packages.names.filter((one) => one !== name))
    settings.skip(
      `the package ${other}, with its extra-files and its version in the manifest`,
      packages.node(other)?.start,
    );
  if (packages.names.length && !packages.names.includes(name)) return settings.finish(common, HINTS);

  const [own, folder] = [packages.inner(packages.node(name)), name === '.' ? '' : name];
  const setting = (key: string): string | undefined =>
    [own, common].map((table) => table.text(key)).find((text) => text !== undefined);
  if (config) settings.setTag(await tagForm(setting, folder, files), own.start);
  if (manifest) await settings.setHome(manifest, { key: `["${name}"]` });
  for (const item of [own, common].flatMap((table) => table.items('extra-files')))
    await addExtraFile(settings, item, common.inner(item), folder, files);
  for (const { path } of marked) {
    addMarked(settings, { glob: path });
    await settings.setHome(path, { marker: `${MARK}version` });
  }
  return settings.finish(common, HINTS);
};

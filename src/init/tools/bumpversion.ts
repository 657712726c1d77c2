// bumpversion, bump2version and bump-my-version: an INI section, or a TOML table.

import { linesOf } from '../../core/basics/position.ts';
import type { Mapping, Scalar } from '../../core/formats/tree.ts';
import type { ProjectFiles } from '../files.ts';
import { nodesAt, Table, textOf } from './table.ts';
import { ADVICE, type FileEntry, type Hints, type Tool, Translation } from './tool.ts';

const HINTS: Hints = [
  [/^(commit|tag|message|tag_message|sign_tags|commit_args)$/, ADVICE.commitAndTag],
  [
    /^(parse|serialize|parts)$|:part:/,
    'numbump reads the version as it is written; for prereleases use --bump prerelease',
  ],
  [/hooks$/, ADVICE.commands],
];

/** Each file's own settings go before the common ones. */
async function translate(settings: Translation, common: Table, entries: [FileEntry, Table][]): Promise<Translation> {
  common.node('current_version');
  settings.setTag(common.text('tag_name')?.replace('{new_version}', '{version}'), common.node('tag_name')?.start);
  const usual = { search: common.text('search'), replace: common.text('replace'), isRegex: common.isOn('regex') };
  for (const [entry, own] of entries) {
    const search = own.text('search') ?? usual.search ?? '{current_version}';
    const replace = own.text('replace') ?? usual.replace ?? '{new_version}';
    const [isRegex, key] = [own.isOn('regex') ?? usual.isRegex, own.text('key_path')];
    const isPlain = search.replaceAll('{current_version}', '{new_version}') === replace;
    if (key) await settings.addPlace(entry, { key });
    else if (isPlain || (isRegex && replace.includes('{new_version}'))) settings.addSearch(entry, search, isRegex);
    else settings.skip(`${entry.glob}, where more than the version is replaced`, entry.start);
  }
  return settings.finish(common, HINTS);
}

/** Parses the INI sections. A value may continue on indented lines, which numbump's usual INI parser leaves out. */
function sectionsOf(text: string): Map<string, Mapping> {
  const sections = new Map<string, Mapping>();
  let section: Mapping | undefined;
  let last: Scalar | undefined;
  for (const { line, start } of linesOf(text)) {
    if (/^\s*([#;]|$)/.test(line)) continue;
    const [heading, setting] = [/^\[(.*)\]\s*$/.exec(line), /^([^\s=:]+)\s*[=:](.*)/.exec(line)];
    if (heading) {
      [section, last] = [{ kind: 'map', start, entries: [] }, undefined];
      sections.set(heading[1], section);
    } else if (setting) {
      last = { kind: 'scalar', start, raw: setting[2], value: setting[2].trim() };
      section?.entries.push({ name: setting[1].toLowerCase(), start, node: last });
    } else if (last) last.value = `${last.value}\n${line.trim()}`.trim();
  }
  return sections;
}

async function fromIni(path: string, files: ProjectFiles): ReturnType<Tool> {
  const sections = sectionsOf(files.read(path)?.text ?? '');
  const main = sections.get('bumpversion');
  if (!main) return undefined;
  const [settings, common] = [new Translation(path, files), new Table(main)];
  await settings.setHome(path, { key: 'bumpversion.current_version' });
  const entries = (common.text('files')?.match(/\S+/g) ?? []).map((glob): [FileEntry, Table] => [
    { glob, start: common.node('files')?.start ?? 0 },
    common.inner(undefined),
  ]);
  for (const [name, section] of sections) {
    const glob = /^bumpversion:(?:file|glob)\s*(?:\(.*?\))?\s*:(.+)/.exec(name)?.[1].trim();
    if (glob) entries.push([{ glob, start: section.start }, common.inner(section)]);
    else if (name.startsWith('bumpversion:')) main.entries.push({ name, start: section.start, node: section });
  }
  return translate(settings, common, entries);
}

async function fromToml(path: string, files: ProjectFiles): ReturnType<Tool> {
  const [node] = await nodesAt(files, path, 'tool.bumpversion');
  if (!node) return undefined;
  const [settings, common] = [new Translation(path, files), new Table(node)];
  await settings.setHome(path, { key: 'tool.bumpversion.current_version' });
  await settings.setHome('pyproject.toml');
  const entries = common.items('files').flatMap((item): [FileEntry, Table][] => {
    const own = common.inner(item);
    const name = own.node('filename') ?? own.node('glob');
    const except = own.items('glob_exclude').flatMap((glob) => textOf(glob) ?? []);
    return name ? [[{ glob: textOf(name) ?? '', start: name.start, except }, own]] : [];
  });
  return translate(settings, common, entries);
}

export const bumpversion: Tool = async (files) =>
  (await fromIni('.bumpversion.cfg', files)) ??
  (await fromToml('.bumpversion.toml', files)) ??
  (await fromIni('setup.cfg', files)) ??
  (await fromToml('pyproject.toml', files));

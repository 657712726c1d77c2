// bumpversion, bump2version and bump-my-version: an INI section, or a TOML table.
import type { Node } from '../../core/formats/tree.ts';
import { selectKey } from '../../core/locators/key.ts';
import { linesOf } from '../../core/text/position.ts';
import type { ProjectFiles } from '../files.ts';
import { NO_COMMANDS, rootsOf, type Tool, Translation, textIn, textOf } from './tool.ts';

type Options = Record<string, string | undefined>;

const COUNTERPARTS: [RegExp, string][] = [
  [/^(commit|tag|message|tag_message|sign_tags|commit_args)$/, 'use "numbump run --tag" and --message'],
  [/^(parse|serialize|parts)$/, 'numbump reads the version as it is written; for prereleases use --bump prerelease'],
  [/hooks$/, NO_COMMANDS],
];

const isOn = (value: string | undefined): boolean => /^(true|yes|on|1)$/i.test(value ?? '');

function translate(settings: Translation, common: Options, entries: [glob: string, options: Options][]): void {
  settings.setTag(common.tag_name?.replace('{new_version}', '{version}'));
  settings.skipEach(
    Object.keys(common).filter((name) => !/^false$/i.test(common[name] ?? '')),
    COUNTERPARTS,
  );
  for (const [glob, own] of entries) {
    const { search = '{current_version}', replace = '{new_version}', regex } = { ...common, ...own };
    const isPlain = search.replaceAll('{current_version}', '{new_version}') === replace;
    if (isPlain || (isOn(regex) && replace.includes('{new_version}'))) settings.addSearch(glob, search, isOn(regex));
    else settings.skip(`${glob}, where more than the version is replaced`);
  }
}

/** A value goes on over indented lines, which the INI format's own reader leaves out. */
function sectionsOf(text: string): Map<string, Options> {
  const sections = new Map<string, Options>();
  let [options, name]: [Options, string | undefined] = [{}, undefined];
  for (const { line } of linesOf(text)) {
    if (/^\s*([#;]|$)/.test(line)) continue;
    const [section, setting] = [/^\[(.*)\]\s*$/.exec(line), /^([^\s=:]+)\s*[=:](.*)/.exec(line)];
    if (section) {
      [options, name] = [{}, undefined];
      sections.set(section[1], options);
    } else if (setting) {
      name = setting[1].toLowerCase();
      options[name] = setting[2].trim();
    } else if (name) options[name] = `${options[name]}\n${line.trim()}`.trim();
  }
  return sections;
}

async function fromIni(path: string, files: ProjectFiles): ReturnType<Tool> {
  const sections = sectionsOf(files.read(path)?.text ?? '');
  const common = sections.get('bumpversion');
  if (!common) return undefined;
  const settings = new Translation(path, files);
  await settings.setHome(path, { key: 'bumpversion.current_version' });
  const entries = [...sections].flatMap(([name, options]): [string, Options][] => {
    const glob = /^bumpversion:(?:file|glob)\s*(?:\(.*?\))?\s*:(.+)/.exec(name)?.[1];
    return glob ? [[glob.trim(), options]] : [];
  });
  const listed = (common.files?.match(/\S+/g) ?? []).map((glob): [string, Options] => [glob, {}]);
  const hasParts = [...sections.keys()].some((name) => name.startsWith('bumpversion:part:'));
  translate(settings, hasParts ? { ...common, parts: '' } : common, [...listed, ...entries]);
  return settings;
}

const optionsOf = (table: Node): Options =>
  Object.fromEntries(table.kind === 'map' ? table.entries.map(({ name, node }) => [name, textOf(node) ?? '']) : []);

async function fromToml(path: string, files: ProjectFiles): ReturnType<Tool> {
  const [table] = selectKey(await rootsOf(files, path), 'tool.bumpversion');
  if (!table) return undefined;
  const settings = new Translation(path, files);
  await settings.setHome(path, { key: 'tool.bumpversion.current_version' });
  await settings.setHome('pyproject.toml');
  const entries: [string, Options][] = [];
  for (const entry of selectKey([table], 'files[*]')) {
    const [glob, key] = [textIn([entry], 'filename') ?? textIn([entry], 'glob'), textIn([entry], 'key_path')];
    if (glob && key) await settings.addPlace(glob, { key });
    else if (glob) entries.push([glob, optionsOf(entry)]);
  }
  translate(settings, optionsOf(table), entries);
  return settings;
}

export const bumpversion: Tool = async (files) =>
  (await fromIni('.bumpversion.cfg', files)) ??
  (await fromToml('.bumpversion.toml', files)) ??
  (await fromIni('setup.cfg', files)) ??
  (await fromToml('pyproject.toml', files));

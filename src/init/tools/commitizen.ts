import { unlessFault } from '../../core/basics/errors.ts';
import { compilePattern, matchesOf } from '../../core/locators/pattern.ts';
import { nodesAt, Table, textOf } from './table.ts';
import { ADVICE, type Hints, type Tool, Translation } from './tool.ts';

const CONFIGS = ['pyproject.toml', '.cz.toml', 'cz.toml', '.cz.json', 'cz.json', '.cz.yaml', 'cz.yaml'];

/** Where each `version_provider` reads the version. */
const PROVIDERS = new Map([
  ['pep621', 'pyproject.toml'],
  ['poetry', 'pyproject.toml'],
  ['uv', 'pyproject.toml'],
  ['cargo', 'Cargo.toml'],
  ['npm', 'package.json'],
  ['composer', 'composer.json'],
]);

const HINTS: Hints = [
  [/changelog/, ADVICE.changelog],
  [/hooks$/, ADVICE.commands],
  [/^major_version_zero$/, ADVICE.majorZero],
  [/^(bump_message|annotated_tag|gpg_sign)$/, ADVICE.commitAndTag],
];

export const commitizen: Tool = async (files) => {
  for (const path of CONFIGS) {
    const key = path.endsWith('.toml') ? 'tool.commitizen' : 'commitizen';
    const table = new Table((await nodesAt(files, path, key))[0]);
    if (!table.names.some((name) => name.startsWith('version'))) continue;
    const settings = new Translation(path, files);
    const provider = table.text('version_provider') ?? 'commitizen';
    const manifest = PROVIDERS.get(provider);
    if (manifest) await settings.setHome(manifest);
    else if (table.node('version')) await settings.setHome(path, { key: `${key}.version` });
    if (!manifest && provider !== 'commitizen')
      settings.skip(`version_provider ${provider}`, table.node('version_provider')?.start);
    const tag = (table.text('tag_format') ?? '$version').replace(/\$(version|\{version\})/, '{version}');
    settings.setTag(tag, table.node('tag_format')?.start);
    settings.skip(ADVICE.levelFromMessages, table.node('name')?.start);
    for (const item of table.items('version_files')) {
      const [, glob, source] = /^([^:]+):?(.*)$/s.exec(textOf(item) ?? '') ?? [];
      if (!glob) continue;
      const pattern = unlessFault(() => compilePattern(source));
      const isMatched = (line: string): boolean =>
        Boolean(pattern && unlessFault(() => matchesOf(pattern, line).next().value));
      const isExact = /[a-z]/i.test(source.replace(/version/gi, ''));
      if (pattern) settings.addLines({ glob, start: item.start }, isMatched, { isExact });
      else settings.skip(`${glob}, because numbump cannot read its pattern ${source}`, item.start);
    }
    return settings.finish(table, HINTS);
  }
  return undefined;
};

import { unlessFault } from '../../core/errors.ts';
import { selectKey } from '../../core/locators/key.ts';
import { compilePattern, matchesOf } from '../../core/locators/pattern.ts';
import { LEVEL_FROM_MESSAGES, NO_COMMANDS, namesIn, rootsOf, type Tool, Translation, textIn, textOf } from './tool.ts';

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

export const commitizen: Tool = async (files) => {
  for (const path of CONFIGS) {
    const key = path.endsWith('.toml') ? 'tool.commitizen' : 'commitizen';
    const table = selectKey(await rootsOf(files, path), key);
    if (!namesIn(table[0]).some((name) => name.startsWith('version'))) continue;
    const settings = new Translation(path, files);
    const provider = PROVIDERS.get(textIn(table, 'version_provider') ?? '');
    await (provider ? settings.setHome(provider) : settings.setHome(path, { key: `${key}.version` }));
    settings.setTag((textIn(table, 'tag_format') ?? '$version').replace(/\$(version|\{version\})/, '{version}'));
    settings.skip(LEVEL_FROM_MESSAGES);
    settings.skipEach(namesIn(table[0]), [
      [/changelog/, 'see "changelog" on a rule'],
      [/hooks$/, NO_COMMANDS],
    ]);
    for (const entry of selectKey(table, 'version_files[*]')) {
      const [, glob, source] = /^([^:]+):?(.*)$/s.exec(textOf(entry) ?? '') ?? [];
      if (!glob) continue;
      const pattern = unlessFault(() => compilePattern(source));
      if (pattern) settings.addLines(glob, (line) => Boolean(unlessFault(() => matchesOf(pattern, line).next().value)));
      else settings.skip(`${glob}, whose pattern ${source} numbump does not read`);
    }
    return settings;
  }
  return undefined;
};

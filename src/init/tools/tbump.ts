import { selectKey } from '../../core/locators/key.ts';
import { NO_COMMANDS, namesIn, rootsOf, type Tool, Translation, textIn } from './tool.ts';

const HOMES = [
  ['tbump.toml', ''],
  ['pyproject.toml', 'tool.tbump.'],
];

export const tbump: Tool = async (files) => {
  for (const [path, prefix] of HOMES) {
    const roots = await rootsOf(files, path);
    if (!textIn(roots, `${prefix}version.current`)) continue;
    const [table] = prefix ? selectKey(roots, prefix.slice(0, -1)) : roots;
    const settings = new Translation(path, files);
    await settings.setHome(path, { key: `${prefix}version.current` });
    settings.setTag(textIn([table], 'git.tag_template')?.replace('{new_version}', '{version}'));
    settings.skipEach(
      [...namesIn(table), ...namesIn(selectKey([table], 'git')[0])],
      [
        [/^message_template$/, 'use "numbump run --tag --message"'],
        [/^(before_commit|before_push|after_push|hook)$/, NO_COMMANDS],
      ],
    );
    for (const entry of selectKey([table], 'file[*]')) {
      const [glob, search, template] = ['src', 'search', 'version_template'].map((key) => textIn([entry], key));
      if (!glob) continue;
      if (template) settings.skip(`${glob}, with the template ${template} (use "to" in a sync entry)`);
      else settings.addSearch(glob, search ?? '{current_version}', true);
    }
    return settings;
  }
  return undefined;
};

import { nodesAt, Table } from './table.ts';
import { ADVICE, type Hints, type Tool, Translation } from './tool.ts';

const CONFIGS = [['tbump.toml'], ['pyproject.toml', 'tool.tbump']];
const HINTS: Hints = [
  [/^message_template$/, ADVICE.commitAndTag],
  [/^(before_commit|before_push|after_push|hook)$/, ADVICE.commands],
  [/^(regex|field)$/, 'numbump reads the version as it is written'],
];

export const tbump: Tool = async (files) => {
  for (const [path, key] of CONFIGS) {
    const table = new Table((await nodesAt(files, path, key))[0]);
    if (!table.inner(table.node('version')).text('current')) continue;
    const [settings, git] = [new Translation(path, files), table.inner(table.node('git'))];
    await settings.setHome(path, { key: `${key ? `${key}.` : ''}version.current` });
    settings.setTag(git.text('tag_template')?.replace('{new_version}', '{version}'), git.node('tag_template')?.start);
    for (const item of table.items('file')) {
      const own = table.inner(item);
      const [glob, search, template] = ['src', 'search', 'version_template'].map((name) => own.text(name));
      const start = own.node('src')?.start ?? own.start;
      if (template) settings.skip(`${glob}, with the template ${template} (use "to" in a sync entry)`, start);
      else if (glob) settings.addSearch({ glob, start }, search ?? '{current_version}', true);
    }
    return settings.finish(table, HINTS);
  }
  return undefined;
};

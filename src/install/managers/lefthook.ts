import { isDeepStrictEqual } from 'node:util';
import { removeFromJson, setInJson } from '../editing/json.ts';
import { addToYaml, removeFromYaml } from '../editing/yaml.ts';
import { HOOKS, type Hook } from '../scripts.ts';
import { shellQuote } from '../shell.ts';
import { describeVariable, isJson, isYaml, type Manager, type ManagerConfig, scriptFor } from './manager.ts';

const NAMES = ['lefthook', '.lefthook', '.config/lefthook'].flatMap((name) =>
  ['yml', 'yaml', 'json', 'jsonc', 'toml'].map((extension) => `${name}.${extension}`),
);

type Entry = Record<string, string>;

const placeOf = (hook: Hook): string[] => [hook, 'commands', 'numbump'];
/** `{1}` is git's first argument to the hook. */
const plainEntry = (hook: Hook): Entry => ({ run: `sh ${scriptFor(hook)}${/merge|rewrite/.test(hook) ? ' {1}' : ''}` });

/**
 * lefthook skips a pre-commit command when no file is staged, as when a commit only deletes files or gets a new
 * message. It does run a command that has a list of files of its own, so this one lists two. The hook's
 * `exclude` may take one of them off the list.
 */
function entryFor(hook: Hook, config: string): Entry {
  const { run } = plainEntry(hook);
  return hook === 'pre-commit'
    ? { run: `${run} {files}`, files: `echo ${shellQuote(config)}; echo ${scriptFor(hook)}` }
    : { run };
}

const linesOf = (entry: Entry, separator: string): string[] =>
  Object.entries(entry).map(([name, value]) => `${name}${separator}${JSON.stringify(value)}`);

function tomlTable(text: string, hook: Hook, entry: Entry): string {
  const table = ['', `[${placeOf(hook).join('.')}]`, ...linesOf(entry, ' = '), ''].join('\n');
  return text.includes('\r\n') ? table.replaceAll('\n', '\r\n') : table;
}

export const lefthook: Manager = {
  name: 'lefthook',
  activation: 'lefthook install',
  signature: /^[^#\n]*lefthook/im,
  configs: () => (process.env.LEFTHOOK_CONFIG ? [process.env.LEFTHOOK_CONFIG] : NAMES),
  hooks: HOOKS,
  section: (data, hook) => data?.[hook],
  switchedOff: (data, hook) =>
    [data?.[hook]?.skip, data?.[hook]?.commands?.numbump?.skip].includes(true)
      ? '"skip: true" is set'
      : (describeVariable('LEFTHOOK', /^(0|false)$/) ?? describeVariable('LEFTHOOK_EXCLUDE', /(^|,)numbump(,|$)/)),
  withEntry({ path, text }, old, hook) {
    // A command of that name is the user's.
    if (old?.[hook]?.commands?.numbump) return undefined;
    const entry = entryFor(hook, path);
    const expect = (data: ManagerConfig): void => {
      data[hook] = { ...data[hook], commands: { ...data[hook]?.commands, numbump: entry } };
    };
    const fields = Object.entries(entry);
    if (isYaml(path))
      return {
        text: addToYaml(
          text,
          placeOf(hook),
          fields.map((field) => field.join(': ')),
        ),
        expect,
      };
    if (!isJson(path)) return { text: text + tomlTable(text, hook, entry) };
    return {
      text: fields.reduce((json, [name, value]) => setInJson(json, [...placeOf(hook), name], value), text),
      expect,
    };
  },
  withoutEntry({ path, text }, data, hook) {
    const entries = [entryFor(hook, path), plainEntry(hook)];
    if (!isYaml(path) && !isJson(path))
      return entries.reduce((toml, entry) => toml.replace(tomlTable(text, hook, entry), ''), text);
    if (!entries.some(({ run }) => run === data?.[hook]?.commands?.numbump?.run)) return text;
    return (isYaml(path) ? removeFromYaml : removeFromJson)(text, placeOf(hook));
  },
  hasOutdatedEntry({ path, text }, data, hook) {
    if (hook !== 'pre-commit') return false;
    if (isYaml(path) || isJson(path)) return isDeepStrictEqual(data?.[hook]?.commands?.numbump, plainEntry(hook));
    // The table must end there: the user may have added to it.
    return /^(\s*\[|\s*$)/.test(text.split(tomlTable(text, hook, plainEntry(hook)))[1] ?? 'none');
  },
  describeEntry: (hook, config) =>
    `${hook}: { commands: { numbump: { ${linesOf(entryFor(hook, config), ': ').join(', ')} } } }`,
  warnings(section, config) {
    const warnings: string[] = [];
    const setting = /^[^#\n]*\bfail_on_changes"?\s*[:=]\s*["']?([\w-]+)/m.exec(section)?.[1] ?? 'never';
    if (!/^(never|false|0)$/.test(setting))
      warnings.push(
        `${config} has "fail_on_changes: ${setting}", so lefthook may stop a commit in which numbump bumps a number. Set it to "never", or run "numbump run --stage" before you commit.`,
      );
    if (/numbump[ /](hook|pre-commit)/.test(section) && !/numbump.*\{(all_)?files\}/.test(section))
      warnings.push(
        `lefthook skips numbump when a commit only deletes files or gets a new message. Run "numbump install". If you wrote the entry in ${config} yourself, change it to: ${lefthook.describeEntry('pre-commit', config)}`,
      );
    return warnings;
  },
};

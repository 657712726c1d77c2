import { removeFromJson, setInJson } from '../editing/json.ts';
import { addToYaml, removeFromYaml } from '../editing/yaml.ts';
import { HOOKS, type Hook } from '../scripts.ts';
import { type Data, isJson, isYaml, type Manager, scriptFor, variableThat } from './manager.ts';

const NAMES = ['lefthook', '.lefthook', '.config/lefthook'].flatMap((name) =>
  ['yml', 'yaml', 'json', 'jsonc', 'toml'].map((extension) => `${name}.${extension}`),
);

const placeOf = (hook: Hook): string[] => [hook, 'commands', 'numbump'];
/** `{1}` is git's first argument to the hook. */
const commandFor = (hook: Hook): string => `sh ${scriptFor(hook)}${/merge|rewrite/.test(hook) ? ' {1}' : ''}`;

function tomlTable(text: string, hook: Hook): string {
  const table = `\n[${placeOf(hook).join('.')}]\nrun = "${commandFor(hook)}"\n`;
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
      : (variableThat('LEFTHOOK', /^(0|false)$/) ?? variableThat('LEFTHOOK_EXCLUDE', /(^|,)numbump(,|$)/)),
  withEntry({ path, text }, old, hook) {
    // A command of that name is the user's.
    if (old?.[hook]?.commands?.numbump) return undefined;
    const run = commandFor(hook);
    const expect = (data: Data): void => {
      data[hook] = { ...data[hook], commands: { ...data[hook]?.commands, numbump: { run } } };
    };
    if (isYaml(path)) return { text: addToYaml(text, placeOf(hook), [`run: ${run}`]), expect };
    if (isJson(path)) return { text: setInJson(text, [...placeOf(hook), 'run'], run), expect };
    return { text: text + tomlTable(text, hook) };
  },
  withoutEntry({ path, text }, data, hook) {
    if (!isYaml(path) && !isJson(path)) return text.replace(tomlTable(text, hook), '');
    if (data?.[hook]?.commands?.numbump?.run !== commandFor(hook)) return text;
    return (isYaml(path) ? removeFromYaml : removeFromJson)(text, placeOf(hook));
  },
  describeEntry: (hook) => `${hook}: { commands: { numbump: { run: "${commandFor(hook)}" } } }`,
};

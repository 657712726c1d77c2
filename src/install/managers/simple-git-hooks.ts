import { removeFromJson, setInJson } from '../editing/json.ts';
import { HOOKS, type Hook } from '../scripts.ts';
import { describeVariable, isJson, type Manager, type ManagerConfig, scriptFor } from './manager.ts';

const NAME = 'simple-git-hooks';
const configNames = (extensions: string[]): string[] =>
  [`.${NAME}`, NAME].flatMap((name) => extensions.map((extension) => `${name}.${extension}`));

/** The command checks for its script, because git's hook stays after a switch to a branch that lacks it. */
const commandFor = (hook: Hook): string => `([ ! -e ${scriptFor(hook)} ] || sh ${scriptFor(hook)} "$@")`;
const before = (hook: Hook): string => `${commandFor(hook)} || exit 1; `;
const after = (hook: Hook): string => ` && ${commandFor(hook)}`;
const placeIn = (path: string, hook: Hook): string[] => (/(^|\/)package\.json$/.test(path) ? [NAME, hook] : [hook]);

/** As under husky, numbump runs last in pre-commit, if `&&` can follow the user's command. */
function joined(own: string, hook: Hook): string {
  if (!own.trim()) return commandFor(hook);
  const isLast = hook === 'pre-commit' && !/[#;\n]|\|\||&\s*$|\b(exit|exec|cd)\b/.test(own);
  return isLast ? own + after(hook) : before(hook) + own;
}

export const simpleGitHooks: Manager = {
  name: NAME,
  activation: `npx ${NAME}`,
  signature: /SKIP_SIMPLE_GIT_HOOKS/,
  configs: () => [...configNames(['cjs', 'js', 'mjs']), ...configNames(['json']), 'package.json'],
  field: NAME,
  hooks: HOOKS,
  copiesCommands: true,
  section: (data, hook) => data?.[hook],
  switchedOff: () => describeVariable('SKIP_SIMPLE_GIT_HOOKS', /^1$/),
  withEntry({ path, text }, old, hook) {
    if (!isJson(path) || typeof (old?.[hook] ?? '') !== 'string') return undefined;
    const command = joined(old?.[hook] ?? '', hook);
    const expect = (data: ManagerConfig): void => {
      data[hook] = command;
    };
    return { text: setInJson(text, placeIn(path, hook), command), expect };
  },
  withoutEntry({ path, text }, data, hook) {
    const [old, place] = [data?.[hook], placeIn(path, hook)];
    if (typeof old !== 'string' || !old.includes(commandFor(hook))) return text;
    if (old === commandFor(hook)) return removeFromJson(text, place, place.length - 1);
    return setInJson(text, place, old.replace(before(hook), '').replace(after(hook), ''));
  },
  describeEntry: (hook) => `'${hook}': '${commandFor(hook)}'`,
};

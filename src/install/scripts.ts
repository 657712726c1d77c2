// The scripts in hooks/, filled in for one config.
import { readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { CONFIG_NAMES, type Config } from '../config/load.ts';
import { ancestorsOf, childOf } from '../core/paths/glob.ts';
import { shortcutName } from '../state/shortcut.ts';
import { onFile, relativePath } from '../system/files.ts';
import { type Block, FORMATS } from './block.ts';
import { shellQuote } from './shell.ts';
import { findModernYarn } from './yarn.ts';

/** git runs no pre-commit for most merges, picks and rebases, so these correct the commits once they are made. */
export const AFTER_HOOKS = ['post-commit', 'post-merge', 'post-rewrite', 'post-applypatch'] as const;
export const HOOKS = ['pre-commit', ...AFTER_HOOKS] as const;
export type Hook = (typeof HOOKS)[number];

export interface HookBlock extends Block {
  hook: Hook;
}

/** The package's root. The bundle lies one folder below it. */
export const packageFile = (...path: string[]): string => join(__dirname, '..', ...path);

/** Fills in a script of hooks/. That takes one pass, so that `{{…}}` inside a value stays as it is. */
export function script(name: string, values: Record<string, string> = {}): string {
  const file = packageFile('hooks', `${name}.sh`);
  const template = onFile(file, () => readFileSync(file, 'utf8')).replaceAll('\r\n', '\n');
  return template.replace(/\{\{(\w+)\}\}/g, (_, key: string) => values[key]);
}

/** On Windows, no relative path leads to another drive. */
export function pathToConfig(folder: string, { location }: Config): string {
  const path = relativePath(folder, location);
  return isAbsolute(path) ? path : `./${path}`;
}

const pathOf = (config: Config): string => pathToConfig(config.repository.root, config);
const hasUsualName = (config: Config): boolean =>
  CONFIG_NAMES.some((name) => config.path === childOf(config.folder, name));

/** The `--config` that `numbump hook` needs in order to find the config from the repository's root. */
const configFlag = (config: Config): string | undefined =>
  config.folder || !hasUsualName(config) ? pathOf(config) : undefined;

function hookArguments(config: Config): string {
  const flag = configFlag(config);
  return flag ? ` --config ${shellQuote(flag)}` : '';
}

/** Where a project's own copy of numbump may lie, from the root. */
export const localBinaries = ({ folder }: Config): string[] =>
  ancestorsOf(childOf(folder, 'package.json')).map((ancestor) => `./${childOf(ancestor, 'node_modules/.bin/numbump')}`);

/** The files in which Plug'n'Play lists the packages. */
export const pnpMaps = (pnp: string): string[] => [pnp, pnp.replace(/cjs$/, 'data.json')];

function pnpFinder(pnp: string, folder: string): string {
  const homes = JSON.stringify(ancestorsOf(childOf(folder, 'package.json')));
  const manifest = `require.resolve("numbump/package.json", { paths: ${homes}.map((home) => path.resolve(home)) })`;
  return script('find-in-pnp', {
    maps: pnpMaps(pnp).map(shellQuote).join(' '),
    pnp: shellQuote(pnp),
    code: shellQuote(`require(path.join(${manifest}, "../dist/numbump.cjs"))`),
  });
}

function finder(config: Config): string {
  const usual = script('find-numbump', { local: localBinaries(config).map(shellQuote).join(' ') });
  const pnp = findModernYarn(config)?.pnp;
  return (usual + (pnp ? pnpFinder(pnp, config.folder) : '')).trimEnd();
}

/** `condition` is a shell test, without which the block does nothing. */
export function hookBlocks(config: Config, condition?: string): HookBlock[] {
  const args = hookArguments(config);
  const path = shellQuote(pathOf(config));
  // Another branch may lack the config, and with --config that would be an error. S marks a file outside a sparse
  // checkout.
  const hasConfig = `[ -e ${path} ] || git --literal-pathspecs ls-files -t -- ${path} 2>/dev/null | grep -q '^S'`;
  const tests = [args && hasConfig, condition];
  const guard = tests.map((test) => (test ? `  ${test} || exit 0\n` : '')).join('');
  const values = { guard, find: finder(config), arguments: args, shortcut: shortcutName(configFlag(config)) };
  const inRebase = script('in-rebase').trimEnd();
  const bodyOf = (hook: Hook): string =>
    hook === 'pre-commit'
      ? script(hook, values)
      : script('after', { ...values, hook, test: script(hook, { inRebase }).trimEnd() });
  return HOOKS.map((hook) => ({ hook, folder: config.folder, format: FORMATS.hook, body: bodyOf(hook) }));
}

export function driverScript(config: Config): string {
  // git reads `%` in a driver's command as a placeholder.
  const literal = (text: string): string => text.replaceAll('%', '%%');
  return script('merge-driver', {
    find: literal(finder(config)),
    arguments: hasUsualName(config) ? '' : literal(hookArguments(config)),
  }).trimEnd();
}

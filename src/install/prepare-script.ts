// The script of package.json that gives every fresh clone its hooks and merge driver.
import { posix } from 'node:path';
import { parse } from 'jsonc-parser';
import { inFile, PlacedError } from '../core/basics/position.ts';
import { parse as checkJson } from '../core/formats/json.ts';
import { removeFromJson, setInJson } from './editing/json.ts';
import type { Setup } from './setup.ts';

export interface Manifest {
  private?: boolean;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** Yarn 2 and later run only `postinstall`. */
export const INSTALL_SCRIPTS = ['prepare', 'postinstall'];

// It must not fail without numbump (`npm ci --omit=dev`) or git (an image build). This form works in sh and cmd.exe.
const commandFor = (args: string): string => `(numbump install${args} || exit 0)`;

export function readManifest(setup: Setup, path: string): Manifest {
  const file = setup.readText(path);
  const [root] = inFile(file, () => checkJson(file.text));
  if (root?.kind !== 'map') throw new PlacedError(path, 'this file does not hold a JSON object. Fix it, or remove it');
  return parse(file.text);
}

export function dependsOnNumbump(setup: Setup, path: string): boolean {
  const { dependencies, devDependencies } = readManifest(setup, path);
  return Boolean(dependencies?.numbump || devDependencies?.numbump);
}

/** An empty command removes the script. */
function writeScript(setup: Setup, path: string, name: string, command: string): void {
  const file = setup.readText(path);
  const place = ['scripts', name];
  setup.writeText(file, command ? setInJson(file.text, place, command) : removeFromJson(file.text, place));
}

/** Finds numbump's command for the config in `folder`, which is relative to package.json. */
function commandIn(script: string, folder: string): string | undefined {
  const commands = [...script.matchAll(/\(numbump install(?: --config (\S+))? \|\| exit 0\)/g)];
  return commands.find(([, config = '']) => posix.join(posix.dirname(config)) === posix.join(folder))?.[0];
}

/** A script that changes folder or ends in `;` needs parentheses before `&&` can follow it. */
const needsParentheses = (script: string): boolean =>
  /\bcd\s|[;&]$/.test(script) && !script.includes('(numbump install');

export function addToScript(setup: Setup, path: string, name: string, args: string): void {
  const [old = '', command] = [readManifest(setup, path).scripts?.[name]?.trim(), commandFor(args)];
  if (old.includes(command) || (!args && /(?<!\()numbump install/.test(old))) return;
  writeScript(setup, path, name, old ? `${needsParentheses(old) ? `(${old})` : old} && ${command}` : command);
}

export function removeFromScripts(setup: Setup, path: string, folder: string): void {
  for (const name of INSTALL_SCRIPTS) {
    const old = readManifest(setup, path).scripts?.[name] ?? '';
    const command = commandIn(old, folder);
    if (!command) continue;
    const rest = old.replace(` && ${command}`, '').replace(`${command} && `, '').replace(command, '');
    writeScript(
      setup,
      path,
      name,
      /^\(.*\)$/s.test(rest) && needsParentheses(rest.slice(1, -1)) ? rest.slice(1, -1) : rest,
    );
  }
}

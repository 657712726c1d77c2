// The `prepare` script of package.json, which gives every fresh clone its hook and merge driver.
import { posix } from 'node:path';
import { findNodeAtLocation, type Node, parse, parseTree } from 'jsonc-parser';
import { parse as checkJson } from '../core/formats/json.ts';
import { decode, encodeText, type TextFile } from '../core/text/encoding.ts';
import { inFile, PlacedError } from '../core/text/position.ts';
import type { Setup } from './setup.ts';

export interface Manifest {
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

// `npm ci --omit=dev` runs it without numbump, and an image build without git. The form suits both sh and cmd.exe.
const commandFor = (args: string): string => `(numbump install${args} || exit 0)`;

function readManifest(setup: Setup, path: string): { file: TextFile; data: Manifest } {
  const file = decode(path, Buffer.from(setup.read(path) ?? '', 'latin1'));
  const [root] = inFile(file, () => checkJson(file.text));
  if (root?.kind !== 'map') throw new PlacedError(path, 'this holds no JSON object. Mend it, or remove it');
  return { file, data: parse(file.text) };
}

/** Adds a member at the head of an object, laid out like the one that was first. Nothing else moves. */
function insertMember(text: string, object: Node, member: string): string {
  const at = object.offset + 1;
  const [first] = object.children ?? [];
  const gap = first ? (/^\s*/.exec(text.slice(at, first.offset))?.[0] ?? '') : '';
  return text.slice(0, at) + gap + member + (first ? ',' : '') + text.slice(at);
}

function setPrepare(text: string, command: string): string {
  const root = parseTree(text) as Node;
  const [scripts, old] = [findNodeAtLocation(root, ['scripts']), findNodeAtLocation(root, ['scripts', 'prepare'])];
  const value = JSON.stringify(command);
  if (old) return text.slice(0, old.offset) + value + text.slice(old.offset + old.length);
  if (scripts) return insertMember(text, scripts, `"prepare": ${value}`);
  const last = root.children?.at(-1);
  const gap = /\s*$/.exec(text.slice(root.offset + 1, last?.offset ?? 0).slice(-200))?.[0] ?? '';
  const at = last ? last.offset + last.length : root.offset + 1;
  const indent = gap.includes('\n') ? gap.slice(gap.lastIndexOf('\n') + 1) : '';
  return `${text.slice(0, at)}${last ? ',' : ''}${gap}"scripts": {${gap}${indent}"prepare": ${value}${gap}}${text.slice(at)}`;
}

/** Takes a member out with its comma and the space before it. */
function removeMember(text: string, { parent: member }: Node): string {
  const siblings = member?.parent?.children ?? [];
  if (!member?.parent) return text;
  const previous = siblings[siblings.indexOf(member) - 1];
  const end = member.offset + member.length;
  if (previous) return text.slice(0, previous.offset + previous.length) + text.slice(end);
  return text.slice(0, member.parent.offset + 1) + text.slice(end).replace(/^\s*,/, '');
}

function write(setup: Setup, { path, bytes, bomLength, encoding }: TextFile, text: string): void {
  setup.write(path, Buffer.concat([bytes.subarray(0, bomLength), encodeText(text, encoding)]).toString('latin1'));
}

/** The command for the config in a folder, which is given from the manifest's. */
function commandIn(script: string, folder: string): string | undefined {
  const commands = [...script.matchAll(/\(numbump install(?: --config (\S+))? \|\| exit 0\)/g)];
  return commands.find(([, config = '']) => posix.join(posix.dirname(config)) === posix.join(folder))?.[0];
}

/** A script that changes folder or ends in `;` cannot simply be continued. */
const needsParentheses = (script: string): boolean =>
  /\bcd\s|[;&]$/.test(script) && !script.includes('(numbump install');

/** Returns the manifest as it was. */
export function addPrepare(setup: Setup, path: string, args: string): Manifest {
  const { file, data } = readManifest(setup, path);
  const [old = '', command] = [data.scripts?.prepare?.trim(), commandFor(args)];
  if (old.includes(command) || (!args && /(?<!\()numbump install/.test(old))) return data;
  write(
    setup,
    file,
    setPrepare(file.text, old ? `${needsParentheses(old) ? `(${old})` : old} && ${command}` : command),
  );
  return data;
}

export function removePrepare(setup: Setup, path: string, folder: string): Manifest {
  const { file, data } = readManifest(setup, path);
  const old = data.scripts?.prepare ?? '';
  const command = commandIn(old, folder);
  if (!command) return data;
  const without = old.replace(` && ${command}`, '').replace(`${command} && `, '').replace(command, '');
  const rest = /^\(.*\)$/s.test(without) && needsParentheses(without.slice(1, -1)) ? without.slice(1, -1) : without;
  const isOnlyScript = Object.keys(data.scripts ?? {}).length === 1;
  const node = findNodeAtLocation(
    parseTree(file.text) as Node,
    isOnlyScript ? ['scripts'] : ['scripts', 'prepare'],
  ) as Node;
  write(setup, file, rest ? setPrepare(file.text, rest) : removeMember(file.text, node));
  return data;
}

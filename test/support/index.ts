import { onTestFinished } from 'vitest';
import { compileFinder, compileRecipe } from '../../src/config/fields.ts';
import { bumpOneFile } from '../../src/core/bulk/one-file.ts';
import { Sandbox } from './sandbox.js';

export { BINARY, COUNTER, PROJECT } from './sandbox.js';

export const NOW = new Date('2025-03-10T12:00:00Z');
export const onLinux = process.platform === 'linux';

export function sandbox(files = {}) {
  const box = new Sandbox();
  onTestFinished(() => box.remove());
  return box.writeAll(files);
}

/** A one-off bump through the core alone. `rules` is the text of a rules file. */
export async function rewrite(path, content, { rules, ...fields } = {}) {
  const source = { placeOf: (field) => field, readRules: (name) => ({ path: name, text: rules }) };
  const all = { ...fields, rulesFile: rules === undefined ? undefined : 'rules.txt' };
  const finder = compileFinder(all, source);
  const bumped = await bumpOneFile(path, Buffer.from(content), {
    finder,
    recipe: compileRecipe(all, finder, source),
    now: NOW,
  });
  if ('miss' in bumped) throw bumped.miss();
  return bumped.rewrite;
}

export const bumpText = async (path, content, fields) => (await rewrite(path, content, fields)).after.toString();

/** In a template, `«old→new»` marks each change. Returns the text before and after. */
export const sides = (template) => [template.replace(/«(.*?)→.*?»/g, '$1'), template.replace(/«.*?→(.*?)»/g, '$1')];

import { ASSIGNED, readCode } from '../locators/code.ts';
import { ANY_VERSION } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

export const meson: Ecosystem = {
  name: 'meson',
  presets: [
    {
      files: ['meson.build'],
      setting: 'version in project()',
      // Meson's reference for `project` allows any text.
      rules: ANY_VERSION,
      find: (text) => readCode(text, 'hash')(String.raw`\bversion\s*:\s*${ASSIGNED}`, /^project\($/),
      leadsTo: ({ text }) => /\bversion\s*:\s*files\(\s*'([^']+)'/.exec(text)?.slice(1) ?? [],
    },
  ],
};

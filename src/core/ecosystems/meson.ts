import { ASSIGNED, readCode } from '../locators/code.ts';
import type { Ecosystem } from './ecosystem.ts';

export const meson: Ecosystem = {
  name: 'meson',
  presets: [
    {
      files: ['meson.build'],
      setting: 'version in project()',
      find: (text) => readCode(text, 'hash')(String.raw`\bversion\s*:\s*${ASSIGNED}`, /^project\($/),
      leadsTo: ({ text }) => /\bversion\s*:\s*files\(\s*'([^']+)'/.exec(text)?.slice(1) ?? [],
    },
  ],
};

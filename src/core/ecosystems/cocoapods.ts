import { readCode, withEchoes } from '../locators/code.ts';
import type { Ecosystem } from './ecosystem.ts';
import { specVersion } from './ruby.ts';

const TAG = String.raw`(?::tag[ \t]*=>|\btag:)[ \t]*["']v?(?<n>\d[^"'\r\n]*)`;

export const cocoapods: Ecosystem = {
  name: 'cocoapods',
  presets: [
    {
      files: ['*.podspec'],
      setting: 'version',
      find: (text) => withEchoes(specVersion(text), readCode(text, 'ruby')(TAG)),
      hint: 'The real one is probably in the file that the podspec reads, such as package.json',
    },
  ],
};

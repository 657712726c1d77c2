import { readCode } from '../locators/code.ts';
import { versionAmong, versionStrings } from '../locators/constants.ts';
import type { Hit } from '../locators/types.ts';
import { ANY_VERSION } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

const VARIABLE = String.raw`^(?:export +)?(?<name>\w+)[ \t]*[:?]*=[ \t]*(?<n>v?\d[\w.+-]*)[ \t]*$`;

function ownVersion(text: string): Hit[] {
  const variables = readCode(text, 'hash')(VARIABLE);
  // Names such as `LINTER_VERSION` are the versions of tools that the Makefile installs.
  const strings = versionStrings(variables).filter(({ name }) => /^((APP|PACKAGE|PROJECT)_)?VERSION$/i.test(name));
  return versionAmong(variables, strings);
}

export const make: Ecosystem = {
  name: 'make',
  presets: [
    {
      files: ['Makefile', 'GNUmakefile', '*.mk'],
      isBroad: true,
      likely: /^[^/]+$/,
      setting: 'VERSION, or MAJOR, MINOR and PATCH',
      find: ownVersion,
      rules: ANY_VERSION,
    },
  ],
};

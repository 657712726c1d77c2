import { readCode } from '../locators/code.ts';
import { joinParts, versionAmong, versionStrings } from '../locators/constants.ts';
import type { Hit } from '../locators/types.ts';
import { ANY_VERSION } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

/** Source: "Setting Variables" in the manual of GNU make. A line that begins with a tab belongs to a recipe. */
const VARIABLE = String.raw`^ *(?:(?:export|override) +)*(?<name>\w+)[ \t]*[:?]*=[ \t]*["']?(?<n>v?\d[\w.+-]*)["']?[ \t]*$`;

function ownVersion(text: string): Hit[] {
  const variables = readCode(text, 'hash')(VARIABLE);
  const named = (wanted: string): Hit[] => variables.filter(({ name }) => name === wanted).slice(0, 1);
  // Linux, U-Boot and BusyBox have their own names for the parts.
  const parts = ['VERSION', 'PATCHLEVEL', 'SUBLEVEL'].flatMap(named);
  if (parts.length > 1 && /^\d+$/.test(named('VERSION')[0]?.value)) return [joinParts(parts)];
  // Names such as `LINTER_VERSION` are the versions of tools that the Makefile installs.
  const strings = versionStrings(variables).filter(({ name }) => /^((APP|PACKAGE|PROJECT)_)?VERSION$/i.test(name));
  // An indented value is usually a special case under a condition.
  const unindented = strings.filter(({ start }) => text[text.lastIndexOf('\n', start) + 1] !== ' ');
  const hits = versionAmong(variables, unindented.length ? unindented : strings);
  return hits.length ? hits : named('VERSION');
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

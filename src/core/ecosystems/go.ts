import { readCode } from '../locators/code.ts';
import { versionAmong, versionStrings } from '../locators/constants.ts';
import type { Hit } from '../locators/types.ts';
import { NO_LEADING_ZEROS, type NumberRules, SEMVER_SUFFIX, THREE_NUMBERS } from '../schemes/number-rules.ts';
import { compareVersions } from '../schemes/order.ts';
import type { Ecosystem } from './ecosystem.ts';

const CONSTANT = String.raw`^[ \t]*(?:(?:const|var)[ \t]+)?(?<name>\w+)(?:[ \t]+\w+)?[ \t]*=[ \t]*["\x60]?(?<n>v?\d[\w.+-]*)["\x60]?[ \t]*$`;
const OWN_NAME = /^(app|lib|library|sdk|client|cli|current|package|release)?_?version$/i;

function packageVersion(text: string): Hit[] {
  const constants = readCode(text, 'go')(CONSTANT, /^((const|var)\()?$/);
  const strings = versionStrings(constants).filter(({ name }) => OWN_NAME.test(name));
  const plain = strings.filter(({ name }) => name.toLowerCase() === 'version');
  return versionAmong(constants, plain.length ? plain : strings);
}

/** A constant may hold any text. Source for the order of modules: semver/semver.go in golang/mod. */
const GO: NumberRules = {
  reader: 'Go',
  // With a `v`, the constant repeats the module's tag, which has to be valid.
  form: [...THREE_NUMBERS, NO_LEADING_ZEROS, SEMVER_SUFFIX].map(({ takes, accepts }) => ({
    takes,
    accepts: (value) => !value.startsWith('v') || accepts(value),
  })),
  order: (a, b) => compareVersions(a, b, 'semver'),
  ignoresMetadata: true,
};

export const go: Ecosystem = {
  name: 'go',
  presets: [
    {
      files: ['*.go'],
      isBroad: true,
      likely: /(^|\/)(version|main|root|const|constants)\.go$|^[^/]+(?<!_test)\.go$/,
      setting: 'Version constant',
      find: packageVersion,
      rules: GO,
    },
  ],
  watches: () => '',
};

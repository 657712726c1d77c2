import { readCode } from '../locators/code.ts';
import { versionAmong } from '../locators/constants.ts';
import { ANY_VERSION } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

const NAME = String.raw`(?:^[ \t]*#[ \t]*define[ \t]+|\b(?=\w+(?:\[\])?[ \t]*[={]))(?<name>\w+)(?:\[\])?`;
/** A single literal. It may be in brackets, and have a type suffix such as `U`. */
const VALUE = String.raw`[ \t={(]+L?"?(?<n>\d+|v?\d+\.\d[\w.+-]*(?="))[uUlL]*"?[ \t)]*(?:[;,}]|$)`;

export const c: Ecosystem = {
  name: 'c',
  presets: [
    {
      files: ['*.h', '*.hh', '*.hpp', '*.hxx', '*.h.in', '*.hpp.in', '*.c', '*.cc', '*.cpp'],
      isBroad: true,
      rules: ANY_VERSION,
      likely: /(^|\/)[^/]*version[^/]*$|^((src|lib|include(\/[^/]+)?)\/)?[^/]+\.h\w*$/i,
      setting: 'MAJOR, MINOR and PATCH, or VERSION string',
      // Only braces may surround it, such as those of a namespace, a class or an enumeration.
      find: (text) => versionAmong(readCode(text)(NAME + VALUE, /^(\w*\{)*$/)),
    },
  ],
  watches: () => '',
};

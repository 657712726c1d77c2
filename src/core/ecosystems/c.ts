import { readCode } from '../locators/code.ts';
import { ofSameLibrary, possibleRepeats, versionAmong } from '../locators/constants.ts';
import { withPackedNumbers } from '../locators/derived.ts';
import type { Hit } from '../locators/types.ts';
import { ANY_VERSION } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

const NAME = String.raw`(?:^[ \t]*#[ \t]*define[ \t]+|\b(?=\w+(?:\[\])?[ \t]*[={]))(?<name>\w+)(?:\[\])?`;
/** A single literal. It may be in brackets, and have a type suffix such as `U`. */
const VALUE = String.raw`[ \t={(]+L?"?(?<n>0[xX][\da-fA-F]+|\d+|v?\d+\.\d[\w.+-]*(?="))[uUlL]*"?[ \t)]*(?:[;,}]|$)`;

function headerVersion(text: string): Hit[] {
  // Only braces may surround it, such as those of a namespace, a class or an enumeration.
  const constants = readCode(text)(NAME + VALUE, /^(\w*\{)*$/);
  const hits = versionAmong(constants);
  const own = constants.filter(({ start }) => start === hits[0]?.start);
  return withPackedNumbers(hits, ofSameLibrary(possibleRepeats(constants), own));
}

export const c: Ecosystem = {
  name: 'c',
  presets: [
    {
      files: ['*.h', '*.hh', '*.hpp', '*.hxx', '*.h.in', '*.hpp.in', '*.c', '*.cc', '*.cpp'],
      isBroad: true,
      rules: ANY_VERSION,
      likely: /(^|\/)[^/]*version[^/]*$|^((src|lib|include(\/[^/]+)?)\/)?[^/]+\.h\w*$/i,
      setting: 'MAJOR, MINOR and PATCH, or VERSION string',
      find: headerVersion,
    },
  ],
  watches: () => '',
};

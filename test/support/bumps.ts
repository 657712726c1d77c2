// Starting values and bumps for the properties of ecosystems. Many lie at the edge of some ecosystem's rules.
import fc from 'fast-check';
import { compileFinder, compileRecipe } from '../../src/config/fields.ts';
import { NumbumpError } from '../../src/core/basics/errors.ts';
import { bumpOneFile } from '../../src/core/bulk/one-file.ts';
import { NOW } from './index.ts';

const oneOf = (words) => fc.constantFrom(...words.split(' ').map((word) => (word === '_' ? '' : word)));
const part = fc.oneof(
  { weight: 5, arbitrary: oneOf('0 1 2 9 10 99') },
  { weight: 1, arbitrary: oneOf('07 09 255 999 65534 65535') },
);
const prerelease = oneOf(
  '-0 -1 -rc.1 -rc9 -RC1 -beta2 -alpha.9 -M1 -preview1 -dev -dev.3 -pre.1 -p1 -sp1 rc1 b9 .dev0 .post1 .beta1 .Final -jre _01 -SNAPSHOT -RC1-SNAPSHOT',
);
const metadata = oneOf('+7 +build.9 +curl-8.9.0 +2100000000');
const rarely = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant('') }, { weight: 2, arbitrary });
const numbers = fc.constantFrom(2, 3, 3, 3, 4).chain((size) => fc.array(part, { minLength: size, maxLength: size }));

export const versions = fc
  .tuple(numbers, rarely(prerelease), rarely(rarely(metadata)))
  .map(([parts, ...suffixes]) => parts.join('.') + suffixes.join(''));
export const counters = oneOf('1 7 07 9 41 65535 2024010107 2099999999 2100000000 4294967294 4294967295');

export const bumps = fc.oneof(
  fc.record({ bump: oneOf('next major minor patch release build serial 1 3 0.1') }),
  fc.record({
    bump: oneOf('premajor prepatch prerelease'),
    preid: fc.option(oneOf('alpha b rc dev preview M'), { nil: undefined }),
  }),
  fc.record({ bump: fc.constant('calver'), format: oneOf('YYYY.MM.MICRO YY.0M.MICRO YYYY.0M0D YYYY0M0DMICRO') }),
  fc.record({
    to: fc.constantFrom(
      '$n * 2',
      '$n - 1',
      '"$major." . ($minor + 1)',
      '"$major.$minor." . ($patch + 1)',
      'date("%s")',
    ),
  }),
);

/** A one-off bump: the text after it and the search that it used, or else the message of the refusal. */
export async function attempt(path, text, { value, ...fields }) {
  const source = { placeOf: String };
  const finder = compileFinder(fields, source);
  const recipe = { ...compileRecipe(fields, finder, source), value };
  try {
    const bumped = await bumpOneFile(path, Buffer.from(text), { finder, recipe, now: NOW });
    if ('miss' in bumped) throw bumped.miss();
    return { after: bumped.rewrite.after.toString(), search: bumped.search };
  } catch (error) {
    if (!(error instanceof NumbumpError)) throw error;
    return { refusal: error.message };
  }
}

import { buildNumberOf } from '../schemes/metadata.ts';
import { NO_PREFIX, type NumberRules, suffixMatching, THREE_NUMBERS } from '../schemes/number-rules.ts';
import { MAX_VERSION_CODE } from './app-stores.ts';
import type { Ecosystem } from './ecosystem.ts';

/**
 * Sources: the README of dart-lang/pub_semver, and the comment in Flutter's template for pubspec.yaml, by which the
 * number after the `+` becomes Android's versionCode and Apple's build number.
 */
const PUB: NumberRules = {
  reader: 'Flutter',
  dialect: 'pub',
  form: [
    NO_PREFIX,
    ...THREE_NUMBERS,
    suffixMatching(/^(?:-[\da-z.-]+)?(?:\+[\da-z.-]+)?$/i, 'a suffix such as -rc.1 or +4'),
    {
      takes: `a build number of at most ${MAX_VERSION_CODE}, which is the limit of Google Play`,
      accepts: (value) => (buildNumberOf(value) ?? 0) <= MAX_VERSION_CODE,
    },
  ],
  hasBuildNumber: true,
};

export const flutter: Ecosystem = {
  name: 'flutter',
  presets: [{ files: ['pubspec.yaml'], format: 'yaml', keys: ['version'], rules: PUB }],
  generates: ['android', 'xcode', 'windows-rc'],
};

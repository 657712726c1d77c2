// The rules of Google Play and of Apple's App Store, which several ecosystems build for.
import { type NumberRules, numbersOnly, wholeNumberUpTo } from '../schemes/number-rules.ts';

export const MAX_VERSION_CODE = 2_100_000_000;

/** Android's `versionCode`. Source: https://learn.microsoft.com/en-us/dotnet/android/messages/xa0004 */
export const VERSION_CODE: NumberRules = {
  reader: 'Google Play',
  limits: [wholeNumberUpTo(MAX_VERSION_CODE)],
  isCounter: true,
};

/** Source: Apple's reference for CFBundleShortVersionString. */
export const APPLE_VERSION: NumberRules = {
  reader: 'Apple',
  dialect: 'numeric',
  form: numbersOnly(3),
  build: 'last part',
};

/** Source: Apple's reference for CFBundleVersion. The system ignores all numbers after the third. */
export const APPLE_BUILD: NumberRules = { ...APPLE_VERSION, isCounter: true };

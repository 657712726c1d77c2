import { readCode, withEchoes } from '../locators/code.ts';
import { matching, type NumberRules } from '../schemes/number-rules.ts';
import { compareVersions } from '../schemes/order.ts';
import type { Ecosystem } from './ecosystem.ts';
import { specVersion } from './ruby.ts';

const TAG = String.raw`(?::tag[ \t]*=>|\btag:)[ \t]*["']v?(?<n>\d[^"'\r\n]*)`;

/** Source: lib/cocoapods-core/version.rb in CocoaPods/Core. */
const COCOAPODS: NumberRules = {
  reader: 'CocoaPods',
  form: [matching(/^\d+(?:\.[\da-z-]+)*$/i, 'versions such as 1.2.3 or 1.2.3-beta.1')],
  order: (a, b) => compareVersions(a, b, 'rubygems'),
  ignoresMetadata: true,
  build: 'fourth part',
};

export const cocoapods: Ecosystem = {
  name: 'cocoapods',
  presets: [
    {
      files: ['*.podspec'],
      setting: 'version',
      find: (text) => withEchoes(specVersion(text), readCode(text, 'ruby')(TAG)),
      rules: COCOAPODS,
      hint: 'The real one is probably in the file that the podspec reads, such as package.json',
    },
  ],
  alsoKeptIn: [{ files: ['*.podspec.json'], format: 'json', keys: ['version'], rules: COCOAPODS }],
};

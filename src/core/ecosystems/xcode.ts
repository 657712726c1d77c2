import { readCode } from '../locators/code.ts';
import type { Hit } from '../locators/types.ts';
import type { Ecosystem } from './ecosystem.ts';

const patternOf = (setting: string): string =>
  String.raw`(?:"|\b)${setting}(?:\[[^\]\r\n]*\])*"?[ \t]*=[ \t]*"?(?<n>[^\s;"][^;"\r\n]*)`;

const buildNumber = {
  setting: 'CURRENT_PROJECT_VERSION',
  code: patternOf('CURRENT_PROJECT_VERSION'),
  hint: 'The real one is probably in Info.plist, an .xcconfig file or, with Flutter, pubspec.yaml',
};
const marketing = { setting: 'MARKETING_VERSION', dialect: 'apple' } as const;

/** Xcode gives each test bundle a version of 1.0, which is not the app's. */
function marketingVersions(text: string): Hit[] {
  const hits = readCode(text)(patternOf(marketing.setting));
  const isOfTests = ({ start }: Hit): boolean => {
    const block = text.slice(text.lastIndexOf('buildSettings', start) + 1, text.indexOf('};', start) + 1 || start);
    return /\bTEST_(HOST|TARGET_NAME)\b|BUNDLE_IDENTIFIER = .*Tests"?;/.test(block);
  };
  const shipped = new Set(hits.filter((hit) => !isOfTests(hit)).map(({ value }) => value));
  return hits.filter(({ value }) => shipped.has(value));
}

export const xcode: Ecosystem = {
  name: 'xcode',
  presets: [
    { ...buildNumber, files: ['project.pbxproj'], version: { ...marketing, find: marketingVersions } },
    {
      ...buildNumber,
      files: ['*.xcconfig'],
      syntax: 'slashes',
      version: { ...marketing, code: patternOf(marketing.setting), syntax: 'slashes' },
    },
    {
      files: ['Info.plist', '*-Info.plist'],
      format: 'plist',
      keys: ['CFBundleVersion'],
      version: { format: 'plist', keys: ['CFBundleShortVersionString'], dialect: 'apple' },
      keyDialects: { CFBundleShortVersionString: 'apple', CFBundleVersion: 'apple' },
      hint: 'The real one is probably CURRENT_PROJECT_VERSION in project.pbxproj or an .xcconfig file or, with Flutter, in pubspec.yaml',
    },
  ],
  watches: () => '',
};

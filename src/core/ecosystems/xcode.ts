import { readCode } from '../locators/code.ts';
import type { Hit } from '../locators/types.ts';
import { APPLE_BUILD, APPLE_VERSION } from './app-stores.ts';
import type { Ecosystem } from './ecosystem.ts';

const patternOf = (setting: string): string =>
  String.raw`(?:"|\b)${setting}(?:\[[^\]\r\n]*\])*"?[ \t]*=[ \t]*"?(?<n>[^\s;"][^;"\r\n]*)`;

const buildNumber = {
  setting: 'CURRENT_PROJECT_VERSION',
  code: patternOf('CURRENT_PROJECT_VERSION'),
  rules: APPLE_BUILD,
  hint: 'The real one is probably in Info.plist, an .xcconfig file or, with Flutter, pubspec.yaml',
};
const marketing = { setting: 'MARKETING_VERSION', rules: APPLE_VERSION };

/** Flutter's app takes its numbers from pubspec.yaml. Its tests and extensions keep the 1.0 of Xcode's template. */
function inShippedTargets(setting: string, text: string): Hit[] {
  const hits = readCode(text)(patternOf(setting));
  if (!text.includes('$(FLUTTER_BUILD_')) return hits;
  const blockOf = ({ start }: Hit): string =>
    text.slice(text.lastIndexOf('buildSettings', start) + 1, text.indexOf('};', start) + 1 || start);
  const isTemplate = (hit: Hit): boolean =>
    /MARKETING_VERSION = 1\.0;/.test(blockOf(hit)) && /CURRENT_PROJECT_VERSION = 1;/.test(blockOf(hit));
  return hits.filter((hit) => !isTemplate(hit));
}

/**
 * A setting's values, except in targets with a version of their own: test bundles, and helpers that are still at 1.0.
 */
function inAppTargets(setting: string, text: string): Hit[] {
  const blockOf = ({ start }: Hit): number => text.lastIndexOf('buildSettings', start);
  const isOfTests = (hit: Hit): boolean =>
    /\bTEST_(HOST|TARGET_NAME)\b|BUNDLE_IDENTIFIER = .*Tests"?;/.test(
      text.slice(blockOf(hit) + 1, text.indexOf('};', hit.start) + 1 || hit.start),
    );
  const versions = readCode(text)(patternOf(marketing.setting));
  const shipped = new Set(versions.filter((hit) => !isOfTests(hit)).map(({ value }) => value));
  if (shipped.size > 1) shipped.delete('1.0');
  const others = new Set(versions.filter(({ value }) => !shipped.has(value)).map(blockOf));
  return inShippedTargets(setting, text).filter((hit) => blockOf(hit) < 0 || !others.has(blockOf(hit)));
}

/** XcodeGen's and Tuist's project files, a property list of another name, and the targets that the preset skips. */
const OTHER_FILES = ['*.yml', '*.yaml', '*.swift', '*.plist', '*.pbxproj'];
const anywhere = (names: string): string =>
  String.raw`\b(?:${names})(?:"?[ \t]*[:=][ \t]*["']?|</key>\s*<string>)(?<n>\d[\w.+-]*)`;

export const xcode: Ecosystem = {
  name: 'xcode',
  presets: [
    {
      ...buildNumber,
      files: ['project.pbxproj'],
      code: undefined,
      find: (text) => inShippedTargets(buildNumber.setting, text),
      version: { ...marketing, find: (text) => inAppTargets(marketing.setting, text) },
      counter: { find: (text) => inAppTargets(buildNumber.setting, text) },
    },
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
      version: { format: 'plist', keys: ['CFBundleShortVersionString'], rules: APPLE_VERSION },
      rules: APPLE_BUILD,
      hint: 'The real one is probably CURRENT_PROJECT_VERSION in project.pbxproj or an .xcconfig file or, with Flutter, in pubspec.yaml',
    },
  ],
  alsoKeptIn: [
    { files: OTHER_FILES, pattern: anywhere('CURRENT_PROJECT_VERSION|CFBundleVersion'), rules: APPLE_BUILD },
    { files: OTHER_FILES, pattern: anywhere('MARKETING_VERSION|CFBundleShortVersionString'), rules: APPLE_VERSION },
  ],
  watches: () => '',
};

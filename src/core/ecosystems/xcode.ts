import type { Ecosystem } from './ecosystem.ts';

const buildSetting = {
  setting: 'CURRENT_PROJECT_VERSION',
  code: String.raw`(?:"|\b)CURRENT_PROJECT_VERSION(?:\[[^\]\r\n]*\])*"?[ \t]*=[ \t]*"?(?<n>[^\s;"][^;"\r\n]*)`,
  hint: 'The real one is probably in Info.plist, an .xcconfig file or, with Flutter, pubspec.yaml',
};

export const xcode: Ecosystem = {
  name: 'xcode',
  presets: [
    { ...buildSetting, files: ['project.pbxproj'] },
    { ...buildSetting, files: ['*.xcconfig'], lineCommentsOnly: true },
    {
      files: ['Info.plist', '*-Info.plist'],
      format: 'plist',
      keys: ['CFBundleVersion'],
      keyDialects: { CFBundleShortVersionString: 'apple', CFBundleVersion: 'apple' },
      hint: 'The real one is probably CURRENT_PROJECT_VERSION in project.pbxproj or an .xcconfig file or, with Flutter, in pubspec.yaml',
    },
  ],
  watches: () => '',
};

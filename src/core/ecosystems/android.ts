import type { Ecosystem } from './ecosystem.ts';

export const android: Ecosystem = {
  name: 'android',
  presets: [
    {
      files: ['build.gradle', 'build.gradle.kts'],
      setting: 'versionCode',
      code: String.raw`\bversionCode\b(?:[ \t]*(?::[ \t]*Int[ \t]*=|[=(:])\s*|[ \t]+)(?<n>[^\s;,})][^;,})\r\n]*)`,
      max: '2100000000',
      hint: 'The real one is probably in gradle.properties, a version catalog or, with Flutter, pubspec.yaml',
    },
    {
      files: ['AndroidManifest.xml'],
      format: 'xml',
      keys: ['manifest.@android:versionCode'],
      max: '2100000000',
      hint: "The real one is probably in the module's build.gradle or build.gradle.kts",
    },
  ],
  watches: () => '',
};

import { ASSIGNED } from '../locators/code.ts';
import type { Ecosystem } from './ecosystem.ts';
import { projectVersion, TAG_PLUGINS } from './gradle.ts';

export const android: Ecosystem = {
  name: 'android',
  presets: [
    {
      files: ['build.gradle', 'build.gradle.kts'],
      setting: 'versionCode',
      code: String.raw`\bversionCode\b(?:[ \t]*(?::[ \t]*Int[ \t]*=|[=(:])\s*|[ \t]+)(?<n>[^\s;,})][^;,})\r\n]*)`,
      version: {
        setting: 'versionName',
        code: String.raw`\bversionName\b(?:[ \t]*(?::[ \t]*String[ \t]*=|[=(:])\s*|[ \t]+)${ASSIGNED}`,
      },
      // A rule for the counters of all an app's scripts must not take a library module's version for one.
      otherwise: { find: (text) => (/android/i.test(text) ? [] : projectVersion(text)) },
      max: '2100000000',
      hint: "The real one is probably in gradle.properties, a version catalog or, with Flutter, pubspec.yaml. For the script's own version, name the preset gradle",
      tagTools: TAG_PLUGINS,
    },
    {
      files: ['AndroidManifest.xml'],
      format: 'xml',
      keys: ['manifest.@android:versionCode'],
      version: { format: 'xml', keys: ['manifest.@android:versionName'] },
      max: '2100000000',
      hint: "The real one is probably in the module's build.gradle or build.gradle.kts",
    },
  ],
  watches: () => '',
};

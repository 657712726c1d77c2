import { ASSIGNED } from '../locators/code.ts';
import { ANY_VERSION } from '../schemes/number-rules.ts';
import { VERSION_CODE } from './app-stores.ts';
import type { Ecosystem } from './ecosystem.ts';
import { GRADLE, projectVersion, TAG_PLUGINS } from './gradle.ts';

export const android: Ecosystem = {
  name: 'android',
  presets: [
    {
      files: ['build.gradle', 'build.gradle.kts'],
      setting: 'versionCode',
      code: String.raw`\bversionCode\b(?:[ \t]*(?::[ \t]*Int[ \t]*=|[=(:])\s*|[ \t]+)(?<n>[^\s;,})][^;,})\r\n]*)`,
      version: {
        setting: 'versionName',
        rules: ANY_VERSION,
        code: String.raw`\bversionName\b(?:[ \t]*(?::[ \t]*String[ \t]*=|[=(:])\s*|[ \t]+)${ASSIGNED}`,
      },
      // An Android library has a version but no counter. A rule over all of an app's scripts must skip it.
      otherwise: { find: (text) => (/android/i.test(text) ? [] : projectVersion(text)), rules: GRADLE },
      rules: VERSION_CODE,
      hint: "The real one is probably in gradle.properties, a version catalog or, with Flutter, pubspec.yaml. For the script's own version, use the preset gradle",
      tagTools: TAG_PLUGINS,
    },
    {
      files: ['AndroidManifest.xml'],
      format: 'xml',
      keys: ['manifest.@android:versionCode'],
      version: { format: 'xml', keys: ['manifest.@android:versionName'], rules: ANY_VERSION },
      rules: VERSION_CODE,
      hint: "The real one is probably in the module's build.gradle or build.gradle.kts",
    },
  ],
  alsoKeptIn: [
    {
      files: 'properties gradle kts kt groovy toml json js ts xml yaml yml env cfg asset'
        .split(' ')
        .map((end) => `*.${end}`),
      pattern: String.raw`version[-_./]?code["']?(?:[ \t]*:[ \t]*Int)?(?:[ \t]*[:=(>,]|[ \t])[ \t]*["']?(?<n>\d{1,10})(?![\w.])`,
      rules: VERSION_CODE,
    },
  ],
  watches: () => '',
};

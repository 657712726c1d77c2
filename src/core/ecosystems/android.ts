import { ASSIGNED, readCode, resolved } from '../locators/code.ts';
import { splitVersions } from '../locators/constants.ts';
import type { Hit } from '../locators/types.ts';
import { ANY_VERSION } from '../schemes/number-rules.ts';
import { VERSION_CODE } from './app-stores.ts';
import type { Ecosystem } from './ecosystem.ts';
import { GRADLE, projectVersion, TAG_PLUGINS, variablesOf } from './gradle.ts';

const settingPattern = (name: string, type: string): string =>
  String.raw`\b${name}\b(?:[ \t]*(?::[ \t]*${type}[ \t]*=|[=(:])\s*|[ \t]+)`;
/** In `System.getenv("CODE")?.toInt() ?: 41`, the last value is the one that a normal build gets. */
const OVERRIDE = String.raw`(?:[^\r\n;{}?]*(?:\?\.[^\r\n;{}?]*)*\?:[ \t]*)?`;
const CODE = String.raw`${settingPattern('versionCode', 'Int')}${OVERRIDE}(?<n>[^\s;,})][^;,})\r\n]*)`;
const NAME = settingPattern('versionName', 'String') + OVERRIDE + ASSIGNED;

/** A setting's values, or those of the script's variables that it is made of. */
function findSetting(pattern: string, text: string): Hit[] {
  const find = readCode(text);
  const settings = resolved(find(pattern), () => variablesOf(find));
  if (pattern === CODE || settings.some(({ value }) => /^v?\d/.test(value))) return settings;
  const used = new Set(settings.flatMap(({ value }) => value.split(/\W+/)));
  const split = splitVersions(variablesOf(find).filter(({ name }) => used.has(name)));
  return split.length ? split : settings;
}

export const android: Ecosystem = {
  name: 'android',
  presets: [
    {
      files: ['build.gradle', 'build.gradle.kts'],
      setting: 'versionCode',
      find: (text) => findSetting(CODE, text),
      version: {
        setting: 'versionName',
        rules: ANY_VERSION,
        find: (text) => findSetting(NAME, text),
      },
      // An Android library has a version but no counter. A rule over all of an app's scripts must skip it.
      otherwise: { find: (text) => (/(?<!\d-)android/i.test(text) ? [] : projectVersion(text)), rules: GRADLE },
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

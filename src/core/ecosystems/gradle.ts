import { ASSIGNED, readCode, resolved, type Setting } from '../locators/code.ts';
import type { Hit } from '../locators/types.ts';
import type { NumberRules } from '../schemes/number-rules.ts';
import { compareText, orderByWords } from '../schemes/order.ts';
import { VERSION_CODE } from './app-stores.ts';
import type { Ecosystem, Lookup } from './ecosystem.ts';
import { MAVEN } from './maven.ts';

/** Every word comes before the release itself. A word that is not listed ranks between `dev` and `rc`. */
const WORD_RANKS = new Map(Object.entries({ dev: -8, rc: -6, snapshot: -5, final: -4, ga: -3, release: -2, sp: -1 }));
const OTHER_WORD = -7;
const rankOf = (word: string): number => WORD_RANKS.get(word.toLowerCase()) ?? OTHER_WORD;

/**
 * Gradle spells versions as Maven does, but has its own order. Source: StaticVersionComparator.java in gradle/gradle.
 */
export const GRADLE: NumberRules = {
  ...MAVEN,
  reader: 'Gradle',
  order: orderByWords(rankOf, (a, b) => (rankOf(a) === OTHER_WORD ? compareText(a, b) : 0)),
};

const PROJECT_BLOCKS = /^((allprojects|subprojects)\{)?$/;
const VARIABLE = String.raw`^[ \t]*(?:(?:def|val|var|final|String|int)[ \t]+|ext\.)?(?<name>\w+)[ \t]*=[ \t]*${ASSIGNED}`;

/** The variables that the whole script can use. */
export const variablesOf = (find: ReturnType<typeof readCode>): Setting[] =>
  find(VARIABLE, /^(buildscript\{)?(ext\{)?$/);

/** Finds the project's `version`. That of a plugin or a tool is in a block of its own, and is skipped. */
export function projectVersion(text: string): Hit[] {
  const find = readCode(text);
  const version = String.raw`\b(?<=^[ \t]*|[{;][ \t]*)(?:project\.)?version(?:[ \t]*[=(][ \t]*|[ \t]+)${ASSIGNED}`;
  return resolved(find(version, PROJECT_BLOCKS), () => variablesOf(find));
}

export const TAG_PLUGINS: RegExp =
  /axion-release|nebula\.release|palantir\.git-version|git-versioning|\breckon\b|jgitver/;

const property: Lookup = {
  format: 'properties',
  keys: [
    'version VERSION_NAME versionName',
    'VERSION',
    'projectVersion',
    'project.version',
    'appVersion',
    'libraryVersion',
    'pluginVersion',
    'mod_version',
  ],
  setting: 'version or VERSION_NAME',
  rules: GRADLE,
};

export const gradle: Ecosystem = {
  name: 'gradle',
  presets: [
    {
      files: ['build.gradle', 'build.gradle.kts'],
      setting: 'version',
      find: projectVersion,
      rules: GRADLE,
      hint: 'The real one is probably in gradle.properties or a git tag',
      tagTools: TAG_PLUGINS,
    },
    {
      files: ['gradle.properties'],
      isBroad: true,
      likely: /./,
      format: 'properties',
      keys: ['VERSION_CODE versionCode'],
      setting: 'VERSION_CODE',
      rules: VERSION_CODE,
      version: property,
      otherwise: property,
    },
  ],
};

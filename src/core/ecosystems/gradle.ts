import { ASSIGNED, readCode, resolved } from '../locators/code.ts';
import type { Hit } from '../locators/types.ts';
import type { Ecosystem, Lookup } from './ecosystem.ts';

const PROJECT_BLOCKS = /^((allprojects|subprojects)\{)?$/;

/** A plugin's or a tool's `version` stands in a block of its own. */
export function projectVersion(text: string): Hit[] {
  const find = readCode(text);
  const variables = String.raw`^[ \t]*(?:(?:def|val|var|final|String)[ \t]+|ext\.)?(?<name>\w+)[ \t]*=[ \t]*${ASSIGNED}`;
  const version = String.raw`\b(?<=^[ \t]*|[{;][ \t]*)(?:project\.)?version(?:[ \t]*[=(][ \t]*|[ \t]+)${ASSIGNED}`;
  return resolved(find(version, PROJECT_BLOCKS), () => find(variables, /^(buildscript\{)?(ext\{)?$/));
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
  dialect: 'maven',
};

export const gradle: Ecosystem = {
  name: 'gradle',
  presets: [
    {
      files: ['build.gradle', 'build.gradle.kts'],
      setting: 'version',
      find: projectVersion,
      dialect: 'maven',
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
      version: property,
      otherwise: property,
    },
  ],
};

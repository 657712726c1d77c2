import { ASSIGNED, readCode, resolved, type Setting } from '../locators/code.ts';
import { agreeing, splitVersions, versionAmong, withParts } from '../locators/constants.ts';
import type { Hit } from '../locators/types.ts';
import type { Ecosystem } from './ecosystem.ts';

const VARIABLE = String.raw`(?<=^[ \t]*|;[ \t]*|::)(?<name>\w+)[ \t]*(?:\|\|)?=[ \t]*(?:Gem::Version\.new\()?${ASSIGNED}`;

/** The version of a gemspec or a podspec. */
export function specVersion(text: string): Setting[] {
  const find = readCode(text, 'ruby');
  return resolved(find(String.raw`\b\w+\.version[ \t]*=[ \t]*${ASSIGNED}`), () => find(VARIABLE));
}

function versionConstant(text: string): Hit[] {
  const constants = readCode(text, 'ruby')(VARIABLE).filter(({ name }) => /^[A-Z]/.test(name));
  const named = constants.filter(({ name }) => /^(VERSION|Version|STRING)$/.test(name));
  const literal = agreeing(named.filter(({ value }) => /^v?\d/.test(value)));
  const hits = literal.length ? withParts(literal, splitVersions(constants)) : versionAmong(constants, []);
  return hits.length ? hits : named;
}

/** The files that a gemspec loads, and the usual place of its version. */
function sourcesOf(path: string, text: string): string[] {
  const name = /([^/]+)\.gemspec$/.exec(path)?.[1] ?? '';
  const loaded = [...text.matchAll(/["'](?:\.\.?\/)*(?:lib\/)?([\w/-]*version)(?:\.rb)?["']/g)].map(
    (match) => match[1],
  );
  const usual = [
    `${name}/version`,
    `${name.replaceAll('-', '/')}/version`,
    `${name.replaceAll('-', '_')}/version`,
    name,
  ];
  const read = /["'](?:\.\.?\/)*(\w*VERSION)["']/.exec(text)?.slice(1) ?? [];
  return [...read, ...[...loaded, ...usual].map((module) => `lib/${module}.rb`)];
}

const constant = { setting: 'VERSION', find: versionConstant, dialect: 'rubygems' } as const;

export const ruby: Ecosystem = {
  name: 'ruby',
  presets: [
    { ...constant, files: ['version.rb'] },
    {
      files: ['*.gemspec'],
      setting: 'version',
      find: specVersion,
      dialect: 'rubygems',
      hint: 'The real one is probably in lib/NAME/version.rb',
      leadsTo: ({ path, text }) => sourcesOf(path, text),
    },
    { ...constant, files: ['*.rb'], isBroad: true },
  ],
  watches: (folder) => folder.replace(/(^|\/)lib(\/.*)?$/, ''),
};

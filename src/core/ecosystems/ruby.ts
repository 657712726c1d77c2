import { posix } from 'node:path';
import type { Entry, Lock } from '../dependents/lock-files.ts';
import type { Dependents } from '../dependents/workspace.ts';
import { ASSIGNED, readCode, resolved, type Setting } from '../locators/code.ts';
import { requireEqual, splitVersions, versionAmong } from '../locators/constants.ts';
import { withFirstParts } from '../locators/derived.ts';
import type { Hit } from '../locators/types.ts';
import { matching, type NumberRules } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

const VARIABLE = String.raw`\b(?<=^[ \t]*|;[ \t]*|::)(?<name>\w+)[ \t]*(?:\|\|)?=[ \t]*(?:Gem::Version\.new\()?${ASSIGNED}`;

/** The version of a gemspec or a podspec. */
export function specVersion(text: string): Setting[] {
  const find = readCode(text, 'ruby');
  return resolved(find(String.raw`\b\w+\.version[ \t]*=[ \t]*${ASSIGNED}`), () => find(VARIABLE));
}

function versionConstant(text: string): Hit[] {
  const constants = readCode(text, 'ruby')(VARIABLE).filter(({ name }) => /^[A-Z]/.test(name));
  const named = constants.filter(({ name }) => /^(VERSION|Version|STRING)$/.test(name));
  const literal = requireEqual(named.filter(({ value }) => /^v?\d/.test(value)));
  const hits = literal.length ? withFirstParts(literal, splitVersions(constants)) : versionAmong(constants, []);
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

/** The gems that Bundler takes from the project's own folders, and the pins of one on another. */
function pathGems(text: string): (Entry & { remote: string })[] {
  const sections = [...text.matchAll(/^PATH\r?\n {2}remote: (.+)(?:\r?\n .*)*/gm)];
  const gems = sections.flatMap(({ 0: section, 1: remote }) =>
    [...section.matchAll(/^ {4}(\S+) \(([^-)]+)/gm)].map(([, name, version]) => ({ name, version, remote })),
  );
  const byLabel = new Map(gems.map((gem) => [`${gem.name} ${gem.version}`, gem]));
  // The GEM section lists what other people's gems require, and stays as it is.
  return [...text.matchAll(/^(?:PATH|DEPENDENCIES|CHECKSUMS)(?:\r?\n .*)*/gm)].flatMap((section) =>
    [...section[0].matchAll(/^ +(\S+) \((?:= )?([^-),]+)(?=[-)])/gm)].flatMap(
      ({ 0: line, 1: name, 2: value, index }) => {
        const gem = byLabel.get(`${name} ${value}`);
        return gem ? { ...gem, hit: { start: section.index + index + line.length - value.length, value } } : [];
      },
    ),
  );
}

const lock: Lock = {
  files: ['Gemfile.lock'],
  entries: (_, text) => pathGems(text),
  async namesOf({ path, textOf }) {
    const gems = new Map(pathGems(await textOf('Gemfile.lock')).map(({ name, remote }) => [name, remote]));
    const names = [...gems].map(async ([name, remote]) => {
      const gemspec = posix.join(remote, `${name}.gemspec`);
      if (gemspec === path) return name;
      const text = await textOf(gemspec);
      const sources = specVersion(text).some(({ value }) => /^\d/.test(value)) ? [] : sourcesOf(gemspec, text);
      return sources.some((source) => posix.join(remote, source) === path) ? name : [];
    });
    return (await Promise.all(names)).flat();
  },
  spell: (version) => version.replaceAll('-', '.pre.'),
};

/** Source: `VERSION_PATTERN` and `<=>` in Gem::Version. */
const RUBYGEMS: NumberRules = {
  reader: 'RubyGems',
  dialect: 'rubygems',
  form: [matching(/^\d+(?:\.[\da-z]+)*(?:-[\da-z-]+(?:\.[\da-z-]+)*)?$/i, 'versions such as 1.2.3 or 1.2.3.rc.1')],
  build: 'fourth part',
  preid: 'pre',
};

const dependents: Dependents = {
  manifest: '*.gemspec',
  locks: ['Gemfile.lock', 'Gemfile*.lock', 'gems.locked', '*.gemfile.lock'],
  otherFiles: ['Gemfile', 'Gemfile*', 'gems.rb', '*.gemfile'],
  versionFiles: ({ path, text }) =>
    specVersion(text).some(({ value }) => /^\d/.test(value)) ? [posix.basename(path)] : sourcesOf(path, text),
  load: () => import('../dependents/ruby.ts'),
};

const constant = { setting: 'VERSION', find: versionConstant, rules: RUBYGEMS, lock, dependents };

export const ruby: Ecosystem = {
  name: 'ruby',
  presets: [
    { ...constant, files: ['version.rb'] },
    {
      files: ['*.gemspec'],
      setting: 'version',
      find: specVersion,
      rules: RUBYGEMS,
      lock,
      dependents,
      hint: 'The real one is probably in lib/NAME/version.rb',
      leadsTo: ({ path, text }) => sourcesOf(path, text),
    },
    { ...constant, files: ['*.rb'], isBroad: true },
  ],
  watches: (folder) => folder.replace(/(^|\/)lib(\/.*)?$/, ''),
};

import { readCode, resolved } from '../locators/code.ts';
import { splitVersions, versionAmong, versionStrings, withParts } from '../locators/constants.ts';
import type { Hit } from '../locators/types.ts';
import { type NumberRules, numbersOnly } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

const VARIABLE = String.raw`(?i)\bset[ \t]*\(\s*(?<name>[\w$\{}-]+)\s+"?(?<n>[^\s")]+)"?\s*(?:\)|CACHE\b|PARENT_SCOPE\b)`;
const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

function projectVersion(text: string): Hit[] {
  const find = readCode(text, 'cmake');
  const variables = find(VARIABLE);
  const written = find(String.raw`\bVERSION\s+"?(?<n>[^\s")]+)`, /^project\($/i).slice(0, 1);
  const declared = resolved(written, () => variables);
  if (declared.some(({ value }) => /^\d/.test(value))) return withParts(declared, splitVersions(variables));
  // Such files also set the versions of the libraries that they fetch, so a name has to show that it is the project's.
  const [project] = find(String.raw`(?i)\bproject[ \t]*\(\s*"?(?<n>[\w.+-]+)`);
  const ownName = new RegExp(
    `^(|project|projectname|(cpack)?package|app|(lib)?(${plain(project?.value ?? '')})?)version`,
  );
  const used = declared.map(({ value }) => value).join();
  const named = variables.filter(({ name }) => used.includes(`{${name}}`));
  const strings = versionStrings(variables).filter(({ name }) => !project || ownName.test(plain(name)));
  const hits = versionAmong(splitVersions(named).length ? named : variables, strings);
  return hits.length ? hits : declared;
}

/** Source: `cmake --help-command project`. */
const CMAKE: NumberRules = { reader: 'CMake', dialect: 'numeric', form: numbersOnly(4), build: 'fourth part' };

const script = {
  setting: 'VERSION in project()',
  find: projectVersion,
  rules: CMAKE,
  hint: 'The real one is probably in a header, a VERSION file or a git tag',
} as const;

export const cmake: Ecosystem = {
  name: 'cmake',
  presets: [
    { ...script, files: ['CMakeLists.txt'] },
    { ...script, files: ['*version.cmake'], isBroad: true, likely: /./ },
  ],
};

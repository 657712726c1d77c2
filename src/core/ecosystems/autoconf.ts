import { readCode, resolved } from '../locators/code.ts';
import { splitVersions, versionAmong, withParts } from '../locators/constants.ts';
import type { Hit } from '../locators/types.ts';
import { ANY_VERSION } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

/** Older scripts give the name and the version to Automake instead. */
const INIT = String.raw`\b(?:AC_INIT|AM_INIT_AUTOMAKE)\(\s*(?:\[[^\]]*\]\s*|[^,()[\s][^,()[]*),\s*(?:\[\s*)?(?<n>[^\]\s,)]+)`;
const VARIABLE = String.raw`(?:\b(?:m4_)?define\(\s*\[?|^)(?<name>\w+)(?:\]?\s*,\s*\[?|=)(?<n>[^\]\s,)]+)`;

function packageVersion(text: string): Hit[] {
  const find = readCode(text, 'm4');
  const variables = find(VARIABLE);
  const declared = resolved(find(INIT), () => variables);
  if (declared.some(({ value }) => /^\d/.test(value))) return withParts(declared, splitVersions(variables));
  const used = new Set(declared.flatMap(({ value }) => value.split(/\W+/)));
  const named = variables.filter(({ name }) => used.has(name));
  const hits = versionAmong(named, []);
  return hits.length ? hits : declared;
}

export const autoconf: Ecosystem = {
  name: 'autoconf',
  presets: [
    {
      files: ['configure.ac', 'configure.in'],
      setting: 'version in AC_INIT',
      find: packageVersion,
      // `_AC_INIT_PACKAGE` in Autoconf's general.m4 takes any literal text, and trims its spaces.
      rules: ANY_VERSION,
      hint: 'The real one is probably in a header, a VERSION file or a git tag',
      tagTools: /git-version-gen|git describe/,
    },
  ],
};

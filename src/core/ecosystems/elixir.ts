import { ASSIGNED, readCode, resolved } from '../locators/code.ts';
import type { Hit } from '../locators/types.ts';
import { semverFor, without } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

function projectVersion(text: string): Hit[] {
  const find = readCode(text, 'hash');
  const attributes = find(String.raw`^[ \t]*@(?<name>\w+)[ \t]+${ASSIGNED}`);
  // A release or a dependency has its `version:` in a deeper list.
  const declared = find(String.raw`\bversion:\s+${ASSIGNED}`, /^\w*\[$/).map((setting) => ({
    ...setting,
    value: setting.value.replace(/^(@\w+)\W.*/, '$1'),
  }));
  const hits = resolved(declared, () => attributes);
  return hits.some(({ value }) => /^\d/.test(value)) ? hits : attributes.filter(({ name }) => name === 'version');
}

/** Sources: the docs of Elixir's Version module, and `validate_version` in hexpm/hexpm. */
const HEX = semverFor('Hex', without(/\+/, 'versions with no + suffix'));

export const elixir: Ecosystem = {
  name: 'elixir',
  presets: [
    {
      files: ['mix.exs'],
      setting: 'version',
      find: projectVersion,
      rules: HEX,
      leadsTo: ({ text }) => /"([\w./]*VERSION[\w.]*)"/i.exec(text)?.slice(1) ?? [],
    },
  ],
};

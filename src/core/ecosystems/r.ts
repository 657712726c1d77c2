import type { Ecosystem } from './ecosystem.ts';

export const r: Ecosystem = {
  name: 'r',
  presets: [
    {
      files: ['DESCRIPTION'],
      isBroad: true,
      likely: /(^|\/)DESCRIPTION$/,
      setting: 'Version',
      code: String.raw`^Version:\s*(?<n>\S+)`,
      syntax: 'hash',
      dialect: 'r',
    },
  ],
};

import { matching, type NumberRules, partsUpTo } from '../schemes/number-rules.ts';
import { orderByWords } from '../schemes/order.ts';
import type { Ecosystem } from './ecosystem.ts';

/** Source: R's help page `numeric_version`. Each part is one of R's integers, which have 32 bits. */
const R: NumberRules = {
  reader: 'R',
  dialect: 'r',
  form: [matching(/^\d+(?:[.-]\d+)+$/, 'two or more numbers, and nothing else'), partsUpTo([2 ** 31 - 1])],
  order: orderByWords(() => 0),
  build: 'fourth part',
};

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
      rules: R,
    },
  ],
};

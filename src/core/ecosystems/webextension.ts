import {
  ANY_VERSION,
  matching,
  NO_LEADING_ZEROS,
  type NumberRules,
  numbersOnly,
  partsUpTo,
} from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

/** Source: https://developer.chrome.com/extensions/manifestVersion */
const CHROME: NumberRules = {
  reader: 'Chrome',
  dialect: 'numeric',
  form: [...numbersOnly(4), NO_LEADING_ZEROS, matching(/[1-9]/, 'a version that is not all zeros')],
  limits: [partsUpTo([65535])],
  build: 'fourth part',
};

/** Other things than browser extensions have a manifest.json too. */
const isExtension = (text: string): boolean => text.includes('"manifest_version"');
/** An Obsidian plugin or a Home Assistant integration. */
const isOtherPlugin = (text: string): boolean => !isExtension(text) && /"(?:minAppVersion|domain)"/.test(text);

export const webextension: Ecosystem = {
  name: 'webextension',
  presets: [
    {
      files: ['manifest.json'],
      format: 'json',
      keys: ['version'],
      rules: CHROME,
      rulesIn: (text) => (isOtherPlugin(text) ? ANY_VERSION : undefined),
    },
  ],
  alsoKeptIn: [
    {
      files: ['manifest*.json', '*manifest.json'],
      format: 'json',
      keys: ['version'],
      rulesIn: (text) => (isExtension(text) ? CHROME : undefined),
    },
  ],
  recognises: isExtension,
  watches: () => '',
};

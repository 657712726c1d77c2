import type { Ecosystem } from './ecosystem.ts';

export const webextension: Ecosystem = {
  name: 'webextension',
  presets: [{ files: ['manifest.json'], format: 'json', keys: ['version'], dialect: 'numeric', maxPart: 65535 }],
  // Other things than browser extensions have a manifest.json.
  recognises: (text) => text.includes('"manifest_version"'),
  watches: () => '',
};

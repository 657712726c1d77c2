import { findBusters } from '../locators/busters.ts';
import { ANY_VERSION } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

export const cacheBuster: Ecosystem = {
  name: 'cache-buster',
  presets: [
    {
      // Any page, script or style sheet may hold these, so no file name picks this preset.
      files: [],
      setting: 'address such as app.js?v=7',
      find: (text) => findBusters(text).filter(({ hasHost }) => !hasHost),
      rules: ANY_VERSION,
      hint: 'The parameter is v, ver, version or rev, and an address with a host is left alone. For any other form, use match',
    },
  ],
};

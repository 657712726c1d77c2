import { headerField } from '../locators/header.ts';
import type { NumberRules } from '../schemes/number-rules.ts';
import { compareVersions } from '../schemes/order.ts';
import type { Ecosystem } from './ecosystem.ts';

/** Before the first dash, only the digits at the start of each part count: 1.0b2 is 1.0. */
const normalised = (version: string): string =>
  version.replace(/^[^-]*/, (main) => main.replace(/(?<=\d)[^\d.][^.]*/g, ''));

/** Script managers differ. This is the order of `compareVersion` in Violentmonkey's src/common/util.js. */
const USERSCRIPT: NumberRules = {
  reader: 'Violentmonkey',
  order: (a, b) => compareVersions(normalised(a), normalised(b), 'semver'),
  ignoresMetadata: true,
  build: 'fourth part',
};

export const userscript: Ecosystem = {
  name: 'userscript',
  presets: [
    {
      files: ['*.user.js', '*.meta.js', '*.user.css'],
      setting: '@version in the metadata block',
      rules: USERSCRIPT,
      find(text) {
        const [start, end] = [text.search(/==User(Script|Style)==/), text.search(/==\/User(Script|Style)==/)];
        if (start < 0) return [];
        const hits = headerField(text.slice(start, Math.max(start, end)), String.raw`@version[ \t]`);
        return hits.map((hit) => ({ ...hit, start: start + hit.start }));
      },
    },
  ],
  watches: () => undefined,
};

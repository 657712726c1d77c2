import { headerField } from '../locators/header.ts';
import type { Ecosystem } from './ecosystem.ts';

export const userscript: Ecosystem = {
  name: 'userscript',
  presets: [
    {
      files: ['*.user.js', '*.meta.js', '*.user.css'],
      setting: '@version in the metadata block',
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

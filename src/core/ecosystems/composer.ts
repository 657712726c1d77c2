import type { Ecosystem } from './ecosystem.ts';

export const composer: Ecosystem = {
  name: 'composer',
  presets: [
    {
      files: ['composer.json'],
      format: 'json',
      keys: ['version'],
      hint: 'Composer usually takes the version from a git tag',
    },
  ],
};

import type { Ecosystem } from './ecosystem.ts';

export const flutter: Ecosystem = {
  name: 'flutter',
  presets: [{ files: ['pubspec.yaml'], format: 'yaml', keys: ['version'], dialect: 'pub' }],
  generates: ['android', 'xcode', 'windows-rc'],
};

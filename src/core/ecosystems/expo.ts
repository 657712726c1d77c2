import type { Ecosystem, Lookup } from './ecosystem.ts';

const version: Lookup = { format: 'json', keys: ['expo.version'] };

export const expo: Ecosystem = {
  name: 'expo',
  presets: [
    {
      files: ['app.json', 'app.config.json'],
      isBroad: true,
      likely: /./,
      format: 'json',
      keys: ['expo.ios.buildNumber expo.android.versionCode'],
      setting: 'buildNumber or versionCode',
      version,
      otherwise: version,
    },
  ],
};

import { ANY_VERSION } from '../schemes/number-rules.ts';
import { APPLE_BUILD, APPLE_VERSION, VERSION_CODE } from './app-stores.ts';
import type { Ecosystem, Lookup } from './ecosystem.ts';

/** By Expo's reference for app.json, this becomes CFBundleShortVersionString on iOS. Android takes any text. */
const version: Lookup = {
  format: 'json',
  keys: ['expo.version'],
  rules: APPLE_VERSION,
  rulesIn: (text) => (text.includes('"android"') && !text.includes('"ios"') ? ANY_VERSION : undefined),
};

export const expo: Ecosystem = {
  name: 'expo',
  presets: [
    {
      files: ['app.json', 'app.config.json'],
      isBroad: true,
      likely: /./,
      format: 'json',
      keys: ['expo.ios.buildNumber expo.android.versionCode'],
      keyRules: { 'expo.ios.buildNumber': APPLE_BUILD, 'expo.android.versionCode': VERSION_CODE },
      setting: 'buildNumber or versionCode',
      version,
      otherwise: version,
    },
  ],
  alsoKeptIn: [
    {
      files: ['app.config.js', 'app.config.ts'],
      pattern: String.raw`\bbuildNumber:\s*["'](?<n>[^"']*)`,
      rules: APPLE_BUILD,
    },
  ],
};

import type { Ecosystem, Preset } from './ecosystem.ts';

const config: Omit<Preset, 'name' | 'files'> = {
  keys: ['version', 'package.version'],
  dialect: 'semver',
  hint: 'The real one is probably in package.json or Cargo.toml',
  leadsTo: ({ text }) => [/\bversion"?\s*[:=]\s*"([^"]+\.json)"/.exec(text)?.[1] ?? 'Cargo.toml'],
};

export const tauri: Ecosystem = {
  name: 'tauri',
  presets: [
    { ...config, files: ['tauri.conf.json'], format: 'json' },
    { ...config, files: ['Tauri.toml'], format: 'toml' },
  ],
  watches: (folder) => folder.replace(/(^|\/)src-tauri$/, ''),
};

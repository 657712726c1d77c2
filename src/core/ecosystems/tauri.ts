import { type NumberRules, type Requirement, semverFor } from '../schemes/number-rules.ts';
import type { Ecosystem, Preset } from './ecosystem.ts';
import { INSTALLER_PARTS } from './windows-rc.ts';

/** Tauri makes a build number of what follows the `+`. */
const TAURI: NumberRules = { ...semverFor('Tauri'), ignoresMetadata: false };

/** Source: `convert_version` and `validate_wix_version` in Tauri's bundler. */
const MSI_FORM: Requirement[] = [
  INSTALLER_PARTS,
  {
    takes: 'a suffix only if it is a number up to 65535, as in 1.2.3-4',
    accepts: (value: string) => Number(/\+(.*)/.exec(value)?.[1] ?? /-(.*)/.exec(value)?.[1] ?? 0) <= 65535,
  },
].map((rule) => ({
  ...rule,
  takes: `${rule.takes} when it builds an MSI. To lift that limit, set bundle.windows.wix.version`,
}));

const WITH_MSI: NumberRules = { ...semverFor('Tauri', ...MSI_FORM), ignoresMetadata: false };

function buildsMsi(text: string): boolean {
  const targets = /\btargets"?\s*[:=]\s*(\[[^\]]*\]|"\w+")/.exec(text)?.[1];
  const isActive = /\bactive"?\s*[:=]\s*(true|false)/.exec(text.slice(Math.max(0, text.search(/\bbundle\b/))))?.[1];
  const hasOwnVersion = /\bwix(?:"?\s*[:=]\s*\{[^}]*|\][^[]*)\bversion\b/.test(text);
  return (targets ? /all|msi/.test(targets) && isActive !== 'false' : isActive === 'true') && !hasOwnVersion;
}

const config: Omit<Preset, 'name' | 'files'> = {
  keys: ['version', 'package.version'],
  rules: TAURI,
  rulesIn: (text) => (buildsMsi(text) ? WITH_MSI : undefined),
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

// Lists the ecosystems, and finds the preset for a file.
import { NumbumpError } from '../basics/errors.ts';
import type { NamedText } from '../basics/position.ts';
import { didYouMean, quoted } from '../basics/suggest.ts';
import { formatOf } from '../formats/index.ts';
import { nameOf } from '../paths/glob.ts';
import { android } from './android.ts';
import { autoconf } from './autoconf.ts';
import { c } from './c.ts';
import { cacheBuster } from './cache-buster.ts';
import { cargo } from './cargo.ts';
import { citation } from './citation.ts';
import { cmake } from './cmake.ts';
import { cocoapods } from './cocoapods.ts';
import { composer } from './composer.ts';
import { deno } from './deno.ts';
import { dotnet } from './dotnet.ts';
import type { Ecosystem, Lookup, Preset } from './ecosystem.ts';
import { elixir } from './elixir.ts';
import { expo } from './expo.ts';
import { flutter } from './flutter.ts';
import { go } from './go.ts';
import { gradle } from './gradle.ts';
import { helm } from './helm.ts';
import { make } from './make.ts';
import { maven } from './maven.ts';
import { meson } from './meson.ts';
import { npm } from './npm.ts';
import { openwrt } from './openwrt.ts';
import { perl } from './perl.ts';
import { pkgbuild } from './pkgbuild.ts';
import { python } from './python.ts';
import { r } from './r.ts';
import { rpm } from './rpm.ts';
import { ruby } from './ruby.ts';
import { tauri } from './tauri.ts';
import { userscript } from './userscript.ts';
import { webextension } from './webextension.ts';
import { windowsRc } from './windows-rc.ts';
import { wordpress } from './wordpress.ts';
import { xcode } from './xcode.ts';
import { zone } from './zone.ts';

export const ECOSYSTEMS: Ecosystem[] = [
  npm,
  cargo,
  python,
  maven,
  helm,
  flutter,
  android,
  xcode,
  dotnet,
  windowsRc,
  webextension,
  zone,
  ruby,
  elixir,
  r,
  c,
  cmake,
  meson,
  autoconf,
  make,
  go,
  gradle,
  cocoapods,
  expo,
  tauri,
  composer,
  wordpress,
  userscript,
  deno,
  citation,
  pkgbuild,
  rpm,
  openwrt,
  cacheBuster,
  perl,
];

/** The preset that takes the version alone, in a file that has a counter too. */
export function versionHalfOf({ name, files, isBroad, otherwise }: Preset, version: Lookup): Preset {
  return { ...version, name: `${name}-version`, files, isBroad, otherwise, half: 'version' };
}

/** The two presets that take an app's version alone and its counter alone. */
function halvesOf({ version, otherwise: _, ...preset }: Preset): Preset[] {
  if (!version) return [];
  return [
    versionHalfOf(preset, version),
    { ...preset, ...preset.counter, name: `${preset.name}-counter`, half: 'counter' },
  ];
}

const WHOLE = ECOSYSTEMS.flatMap(({ name, presets }) => presets.map((kind) => ({ name, ...kind })));

/** Where several presets list a file's name, the first one is used. */
export const PRESETS: Preset[] = [...WHOLE, ...WHOLE.flatMap(halvesOf)];

export const PRESET_NAMES: string[] = [...new Set(PRESETS.map(({ name }) => name))];

const MAX_NAMES_KEPT = 20_000;

/** Makes a function that picks the entries for a file name. It remembers, since a plan asks about a file many times. */
function byFileName<Entry extends Pick<Preset, 'files'>>(entries: Entry[]): (path: string) => Entry[] {
  const known = new Map<string, Entry[]>();
  const patterns = entries.map(({ files }) => files.map((pattern) => pattern.toLowerCase().split('*')));
  return (path) => {
    // Case is ignored, as on Windows and macOS. Otherwise every number in a file such as Package.json would be bumped.
    const name = nameOf(path).toLowerCase();
    const fits = ([head, tail]: string[]): boolean =>
      tail === undefined ? name === head : name.startsWith(head) && name.endsWith(tail);
    if (known.size > MAX_NAMES_KEPT) known.clear();
    const found = known.get(name) ?? entries.filter((_, at) => patterns[at].some(fits));
    known.set(name, found);
    return found;
  };
}

/** Every preset for a file name, including those for an app's version or counter alone. */
export const presetsByFileName: (path: string) => Preset[] = byFileName(PRESETS);

export const presetByFileName = (path: string): Preset | undefined => presetsByFileName(path)[0];

/** The preset for a file, by its content where its name leaves that open. */
export function presetByContent(file: NamedText): Preset | undefined {
  const named = presetByFileName(file.path);
  return named && !named.isBroad ? named : (PRESETS.find(({ claims }) => claims?.(file)) ?? named);
}

/** The lookups for every setting that has rules in a file of this name. */
export const lookupsByFileName: (path: string) => Lookup[] = byFileName([
  ...WHOLE.flatMap((preset) => {
    const version = preset.version ?? preset.upstream;
    return version ? [preset, { ...version, files: preset.files }] : preset;
  }),
  ...ECOSYSTEMS.flatMap(({ alsoKeptIn = [] }) => alsoKeptIn),
]);

const LEVEL = /^(?:(?:pre)?(?:major|minor|patch|release)|conventional)$/;

/** An app's preset finds its counter. For a level it finds the version too, and for a dotted value only the version. */
export function presetUnder({ bump = '', value = '' }: { bump?: string; value?: string }, preset: Preset): Preset {
  if (preset.version && value.includes('.')) return versionHalfOf(preset, preset.version);
  if (value || !LEVEL.test(bump) || !(preset.version || preset.half === 'counter')) return preset;
  return { ...preset, ...preset.counter, isUnderLevel: true };
}

/** Whether a key may name the version that a preset's lock files and dependents follow. */
export const isFollowedKey = ({ keys, dependents }: Preset, key: string): boolean =>
  Boolean(keys?.includes(key) || (dependents?.versionKeyPrefix && key.startsWith(dependents.versionKeyPrefix)));

export function checkPresetName(name: string): void {
  if (!PRESET_NAMES.includes(name))
    throw new NumbumpError(`unknown preset ${quoted(name)}. ${didYouMean(name, PRESET_NAMES)}`);
}

/** The entry of a named preset that suits a file, whatever the file is called. */
export function presetFor(name: string, path: string): Preset {
  const kinds = PRESETS.filter((preset) => preset.name === name);
  return (
    presetsByFileName(path).find((kind) => kind.name === name) ??
    kinds.find((kind) => kind.format === formatOf(path)) ??
    kinds[0]
  );
}

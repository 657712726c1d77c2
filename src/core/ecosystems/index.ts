// The table of ecosystems, and the way from a file's name to its preset.
import { NumbumpError } from '../errors.ts';
import { formatOf } from '../formats/index.ts';
import { nameOf } from '../glob.ts';
import { didYouMean, quoted } from '../suggest.ts';
import { android } from './android.ts';
import { cargo } from './cargo.ts';
import { dotnet } from './dotnet.ts';
import type { Ecosystem, Preset } from './ecosystem.ts';
import { flutter } from './flutter.ts';
import { helm } from './helm.ts';
import { maven } from './maven.ts';
import { npm } from './npm.ts';
import { python } from './python.ts';
import { webextension } from './webextension.ts';
import { windowsRc } from './windows-rc.ts';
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
];

export const PRESET_NAMES: string[] = ECOSYSTEMS.map(({ name }) => name);

export const PRESETS: Preset[] = ECOSYSTEMS.flatMap(({ name, presets }) => presets.map((kind) => ({ name, ...kind })));

function knows({ files }: Preset, path: string): boolean {
  // Windows and macOS ignore case, and an unknown name would have every number in the file bumped.
  const name = nameOf(path).toLowerCase();
  return files.some((pattern) => {
    const [head, tail] = pattern.toLowerCase().split('*');
    return tail === undefined ? name === head : name.startsWith(head) && name.endsWith(tail);
  });
}

export function presetByFileName(path: string): Preset | undefined {
  return PRESETS.find((preset) => knows(preset, path));
}

export function checkPresetName(name: string): void {
  if (!PRESET_NAMES.includes(name))
    throw new NumbumpError(`unknown preset ${quoted(name)}. ${didYouMean(name, PRESET_NAMES)}`);
}

/** The entry of a named preset that suits a file, whatever the file is called. */
export function presetFor(name: string, path: string): Preset {
  const kinds = PRESETS.filter((preset) => preset.name === name);
  return kinds.find((kind) => knows(kind, path)) ?? kinds.find((kind) => kind.format === formatOf(path)) ?? kinds[0];
}

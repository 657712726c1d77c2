import type { Preset } from '../ecosystems/ecosystem.ts';
import { quoted } from '../suggest.ts';
import type { NamedText } from '../text/position.ts';
import { findInCode } from './code.ts';
import { loadReader, selectIn } from './key.ts';
import { scalarOf } from './key-path.ts';
import type { Hit, Locator } from './types.ts';

/** Tells `1.2.3` from `$(VERSION)`, `base + 1` and `1.0.*`. */
const isLiteral = ({ value }: Hit): boolean => /^v?\d(?:[\w.+!-]*|\d*(?:\s*,\s*\d+)+)$/.test(value);

/** The candidates for each of the preset's places, most preferred first. */
async function loadSearch(preset: Preset): Promise<(file: NamedText) => Hit[][]> {
  const { format, keys = [], code } = preset;
  if (code) return ({ text }) => [findInCode(text, { ...preset, code })];
  if (!format) return ({ text }) => [preset.find?.(text) ?? []];
  const read = await loadReader(format);
  return (file) =>
    keys.map((key) =>
      key
        .split(' ')
        .flatMap((one) => selectIn(format, read(file), one))
        .map((node) => ({ start: scalarOf(node)?.start ?? node.start, value: scalarOf(node)?.raw ?? '' }))
        .sort((a, b) => a.start - b.start),
    );
}

export async function presetLocator(preset: Preset): Promise<Locator> {
  const search = await loadSearch(preset);
  const setting = preset.setting ?? preset.keys?.join(' or ');
  const hint = preset.hint ?? 'Add it, or say where the number is with key, match or marker';
  return {
    structured: true,
    find: (file) =>
      search(file)
        .map((hits) => hits.filter(isLiteral))
        .find((hits) => hits.length) ?? [],
    explainMiss(file) {
      const [other] = search(file).flat();
      if (!other) return { cause: `the ${preset.name} preset found no ${setting}. ${hint}` };
      return {
        cause: `${setting} is ${other.value && `${quoted(other.value)}, which is `}not a number. ${hint}`,
        offset: other.start,
      };
    },
  };
}

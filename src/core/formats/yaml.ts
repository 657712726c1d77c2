import { unlessFault } from '../basics/errors.ts';
import { MAX_CONFIG_BYTES } from '../basics/limits.ts';
import { type Parse, withoutLoneCr } from './tree.ts';
import { parseFull } from './yaml-full.ts';
import { scanYaml } from './yaml-scanner.ts';

export const parse: Parse = (source) => {
  const text = withoutLoneCr(source);
  if (text.length > MAX_CONFIG_BYTES) return scanYaml(text) ?? parseFull(text);
  // The text may be a config, which follows its aliases. The scanner does not tell where they lead.
  const mayHaveAnchors = /(?:^|[\s[{,:])&[^\s&]/.test(text) && text.includes('*');
  return (mayHaveAnchors ? undefined : unlessFault(() => scanYaml(text))) ?? parseFull(text);
};

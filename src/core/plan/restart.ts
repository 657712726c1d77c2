// A counter with `restart` counts within one upstream version. Under another one it starts again, and need not
// exceed its earlier values.

import type { Hit } from '../locators/types.ts';
import type { Search } from '../search/index.ts';
import type { TextFile } from '../text/encoding.ts';
import type { Parent, Value } from './types.ts';

/** Whether two versions of a file have the same upstream version. That is also true if one of them is missing. */
export const isSameSeries = ({ restart }: Search, a: TextFile, b: TextFile | undefined): boolean =>
  !restart || !b || restart.textIn(a) === restart.textIn(b);

/**
 * Whether a commit since the parent has restarted the counter already. If it has since reached its old value again,
 * it would look as if the restart had been forgotten.
 */
export async function hasRestartedSince(
  { since }: Parent,
  { file, search, hit }: Value,
  partnerIn: (version: TextFile) => Hit | undefined,
): Promise<boolean> {
  for await (const version of since?.(file.path) ?? []) {
    const held = isSameSeries(search, file, version) ? partnerIn(version)?.value : undefined;
    if (held !== undefined && held !== hit.value) return true;
  }
  return false;
}

// Warnings about files that may hold a number but are not text, such as git-lfs pointers. A glob may also match images
// and archives, which must cause no warning, so the file's name decides.
import { ignoreFault } from '../basics/errors.ts';
import { presetByFileName } from '../ecosystems/index.ts';
import { languageOf } from '../ecosystems/languages.ts';
import { formatOf } from '../formats/index.ts';
import { nameOf } from '../paths/glob.ts';
import type { Place } from '../rules/rule.ts';
import { tryLocate } from '../search/index.ts';
import type { Outcome, Value } from './types.ts';

const TEXT_ENDING = /\.(?:txt|md|rst|adoc|tex|html?|s?css|less|vue|[ct]sv|sql|sh|lua)$/i;
const COUNTER_NAME = /^[^.]*(?:version|build|serial|revision)[^.]*$/i;

/** Whether a rule expects text in a file: its glob names this kind of file, or files with such a name are text. */
export const isExpectedAsText = ({ files }: Place, path: string): boolean =>
  files.picksByName(nameOf(path)) ||
  TEXT_ENDING.test(path) ||
  COUNTER_NAME.test(nameOf(path)) ||
  Boolean(formatOf(path) ?? languageOf(path) ?? presetByFileName(path));

/** Adds one warning for all the files that were skipped. */
export function warnOfSkipped({ rule, warnings }: Outcome, names: string[]): void {
  if (!names.length) return;
  const [first, ...others] = names.toSorted();
  const which = others.length
    ? `${first} and ${others.length} more, which are git-lfs pointers or binary files`
    : `${first}, which is a git-lfs pointer or a binary file`;
  warnings.add(`${rule.label} skipped ${which}. Run "git lfs pull", or exclude what holds no number with "!"`);
}

/** Warns if the due values of one file only look new, because an earlier version of that file cannot be read. */
export async function warnOfUnreadableBase({ parents, warnings }: Outcome, values: Value[]): Promise<void> {
  const due = values.filter(({ isDue }) => isDue);
  if (!due.length || due.some(({ base, floors }) => base || floors.length)) return;
  const [{ file, search }] = due;
  for (const { snapshot } of parents) {
    const former = await snapshot.read(file.path).catch(ignoreFault);
    if (!former || (former !== 'binary' && tryLocate(search, former))) continue;
    const fault = former === 'binary' ? 'is a git-lfs pointer or a binary file' : 'cannot be parsed';
    warnings.add(
      `${file.path} was not bumped, because its committed version ${fault}. Raise the number by hand, if you have not yet`,
    );
  }
}

// Finds the name of a package of `each`, and fills in `{name}` and `{folder}` in the locator of a copy.
import { ignoreFault } from '../basics/errors.ts';
import type { NamedText } from '../basics/position.ts';
import { compilePattern } from '../locators/pattern.ts';
import { nameOf } from '../paths/glob.ts';
import { type Snapshot, type Tree, tryReadText } from '../paths/snapshot.ts';
import { searchFor, tryLocate } from '../search/index.ts';
import { targetsOf } from './folders.ts';
import type { RuleInFolder, SyncPlace } from './rule.ts';

const NAME_KEYS = ['name', 'package.name', 'project.name', 'tool.poetry.name', 'project.artifactId'];
/** In a pattern, `\{name}` is the text itself. */
const PLACEHOLDER = /(?<!\\)\{(name|folder)\}/g;

/** The names that a manifest gives its package, the likeliest first. */
export async function declaredNames(manifest: NamedText): Promise<string[]> {
  const searches = await Promise.all(NAME_KEYS.map((key) => searchFor({ key }, manifest.path).catch(ignoreFault)));
  return searches.flatMap((search) => (search && tryLocate(search, manifest)?.[0]?.value) || []);
}

async function packageNameIn(place: RuleInFolder, files: Snapshot & Tree): Promise<string | undefined> {
  for (const { path } of await targetsOf(place.rule, place, files)) {
    const manifest = await tryReadText(files, path);
    const [name] = manifest ? await declaredNames(manifest) : [];
    if (name) return name;
  }
  return undefined;
}

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** A `sync` entry for one package. The package's name and folder go into its locator as plain text. */
export async function copyFor(copy: SyncPlace, place: RuleInFolder, files: Snapshot & Tree): Promise<SyncPlace> {
  const { key, match } = copy.finder;
  const used = place.rule.each ? (key ?? match?.source)?.match(PLACEHOLDER) : undefined;
  if (!used) return copy;
  const folder = nameOf(place.folder);
  const name = (used.includes('{name}') && (await packageNameIn(place, files))) || folder;
  const fill = (text: string, spell: (word: string) => string = String): string =>
    text.replace(PLACEHOLDER, (_, field) => spell(field === 'name' ? name : folder));
  const finder = match ? { match: compilePattern(fill(match.source, escaped), 'd') } : { key, fillKey: fill };
  return { ...copy, finder };
}

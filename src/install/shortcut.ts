// Writes the script with which the pre-commit hook skips Node. It lies in the state folder and not in the hook, because
// it has to follow each change of the config and of numbump.
import { fsyncSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve, sep } from 'node:path';
import { CONFIG_NAMES, type Config, findConfig } from '../config/load.ts';
import type { RuleData } from '../config/schema.ts';
import { DIFF_STAGED, RAW_FLAGS } from '../git/changes.ts';
import { readHead } from '../git/commits.ts';
import { objectId } from '../git/objects.ts';
import { OPERATION_MARKERS } from '../git/repository.ts';
import { picksFile } from '../history/picks.ts';
import { stateOf, temporaryIn } from '../state/folder.ts';
import { withLock } from '../state/lock.ts';
import { shortcutName, stampFor } from '../state/shortcut.ts';
import { attempt, onFile, realLocation, renamePatiently, whereSupported, withOpenFile } from '../system/files.ts';
import { packageFile, script } from './scripts.ts';
import { shellQuote } from './shell.ts';
import { watchedPaths } from './watched-paths.ts';

const words = (texts: string[]): string => texts.map(shellQuote).join(' ');

/** The files that a config is read from, by the names that it gives them and past any link. */
function sourcesOf({ path, folder, sources, data }: Config): string[] {
  const rulesFiles = data.rules.flatMap(({ rulesFile }) => (rulesFile ? `${folder || '.'}/${rulesFile}` : []));
  return [...new Set([path, ...sources, ...rulesFiles])];
}

/** Undefined if one of the files is not on disk. */
function idsOf(config: Config, head: string): string | undefined {
  const files = [packageFile('dist', 'numbump.cjs'), ...sourcesOf(config)];
  const idOf = (file: string): string => objectId('blob', readFileSync(resolve(config.repository.root, file)), head);
  return attempt(() => files.map(idOf).join('\n'));
}

/** What a backslash or a decomposed letter means in a path depends on the disk and on git's settings. */
function dependsOnSystem({ each, when, files, sync = [] }: RuleData): boolean {
  const copies = sync.map((copy) => (typeof copy === 'string' ? copy : copy.files));
  const text = [each, when, files, ...copies].join();
  return text.includes('\\') || text !== text.normalize();
}

function scriptFor(config: Config, flag: string | undefined, ids: string | undefined): string {
  const { repository, rules, path, data } = config;
  const watched = ids && !data.rules.some(dependsOnSystem) ? watchedPaths(rules) : undefined;
  // Without patterns, the script never skips Node.
  const { groups = [], links = [] } = watched ?? {};
  // A config under one of these names would be taken first, also from outside a sparse checkout.
  const rivals = flag ? [] : CONFIG_NAMES.slice(0, CONFIG_NAMES.indexOf(path));
  // With reftable, a pick that has stopped leaves no file.
  const markers = [...OPERATION_MARKERS, basename(picksFile(repository)), 'reftable'];
  return script('shortcut', {
    markers: words(rivals.length ? [...markers, 'info/sparse-checkout'] : markers),
    links: links.join(' '),
    platform: process.platform,
    root: shellQuote(repository.root.replaceAll(sep, '/')),
    absent: words(rivals),
    sources: words(sourcesOf(config)),
    ids: shellQuote(ids ?? ''),
    patterns: shellQuote(groups.flatMap((group) => [...group, '=']).join('\n')),
    diff: words([...DIFF_STAGED, ...RAW_FLAGS]),
    stamp: stampFor(data),
  });
}

/** `flag` is the hook's `--config`. */
export async function writeShortcut(used: Config, flag: string | undefined): Promise<void> {
  const { repository } = used;
  const [{ commit }, state] = [await readHead(repository), stateOf(repository)];
  if (!commit || realLocation(process.cwd()) !== repository.root) return;
  // The config is read again between two looks at its files, so that the ids are those of the text that was parsed.
  const ids = idsOf(used, commit);
  const config = await findConfig(repository, repository.root, flag);
  if (!config || idsOf(config, commit) !== ids) return;
  const [text, temporary] = [scriptFor(config, flag, ids), temporaryIn(state, 'shortcut')];
  const write = (): void => {
    // The hook would fail on half a script.
    withOpenFile(temporary, 'wx', (fd) => {
      writeFileSync(fd, text);
      whereSupported(() => fsyncSync(fd));
    });
    renamePatiently(temporary, join(state.folder, shortcutName(flag)));
  };
  await withLock(state, async () => onFile(state.folder, write));
}

// The workspaces of npm, pnpm, Yarn and bun. A package's id is its name.
import { unlessFault } from '../errors.ts';
import { childOf, parentOf } from '../glob.ts';
import { loadReader, textAt } from '../locators/key.ts';
import { remembering } from '../remember.ts';
import { PathSet } from '../rules/path-set.ts';
import type { NamedText } from '../text/position.ts';
import { hitAt, type Manifest, pathsNamed, readManifests, textOf } from './manifests.ts';
import { type Context, type Edge, edgesOf, LOCK_VIEWS, type LockView, raiseHeading } from './npm-locks.ts';
import { memberGlobs } from './npm-root.ts';
import { npmAdmits } from './range-rules.ts';
import { isForOlder, raiseRange } from './ranges.ts';
import type { Files, Home, Move, RequiringFile, Scope, Workspace } from './workspace.ts';

const isRange = ({ value }: Edge): boolean => /\d/.test(value) && !/^(file|link|portal|catalog):/.test(value);

function raise(text: string, move: Move): string {
  if (text.includes(', ')) return raiseHeading(text, (range) => raise(range, move));
  const [, protocol = '', range] = /^(workspace:|npm:)?(.*)$/s.exec(text) ?? [];
  return protocol !== 'workspace:' && isForOlder(range, move.former, npmAdmits)
    ? text
    : protocol + raiseRange(range, move, npmAdmits);
}

const FEW_MOVERS = 20;

/** The manifests that name one of a few packages. Most commits move one, of perhaps hundreds. */
async function mentioning(movers: string[], files: Files): Promise<string[] | undefined> {
  if (!files.grep || movers.length > FEW_MOVERS) return undefined;
  const manifests = await readManifests(pathsNamed(['package.json'], movers), 'json', files);
  const names = manifests.map(({ roots }) => `"${textAt(roots, 'name') ?? 'version'}"`);
  const paths = names.length ? await files.grep(names, 'package.json') : [];
  // A search that misses the packages themselves cannot see through their filter or encoding.
  return manifests.every(({ path }) => paths.includes(path)) ? paths : undefined;
}

async function readMembers(root: string, files: Files, movers?: string[]): Promise<Manifest[]> {
  const globs = (await memberGlobs(root, files)).map((glob) => glob.replace(/\/$/, ''));
  const folders = unlessFault(() => new PathSet(globs, root ? root.split('/').length : 0));
  const places = folders ? [...folders.named(root), ...folders.globRoots(root)] : [];
  const listed =
    (movers && (await mentioning(movers, files))) ??
    (await Promise.all(places.map((place) => files.list(place)))).flat();
  const members = pathsNamed(['package.json'], listed).filter((path) => folders?.has(root, parentOf(path)));
  return readManifests([...new Set([childOf(root, 'package.json'), ...members])], 'json', files);
}

export async function open({ root, files, movers }: Scope): Promise<Workspace> {
  const [manifests, json] = await Promise.all([readMembers(root, files, movers), loadReader('json')]);
  const fromRoot = (folder: string): string => folder.slice(root ? root.length + 1 : 0);
  const workspace = { homes: new Map<string, Home>(), holders: new Map<string, RequiringFile>() };
  const context: Context = { json, members: new Map(), names: new Set() };
  for (const { path, folder, roots } of manifests) {
    const [name, version] = [textAt(roots, 'name'), hitAt(roots, 'version')];
    context.members.set(fromRoot(folder), name);
    if (!name || !version) continue;
    // The root comes first, so a member of the same name takes its place.
    workspace.homes.set(name, { path, hit: version });
    context.names.add(name);
  }

  const locks: LockView[] = [];
  // npm links the members, but not the root.
  const isLinked = ({ id, value }: Edge): boolean =>
    value.includes('workspace:') || workspace.homes.get(id)?.path !== childOf(root, 'package.json');
  const isLocal = (edge: Edge): boolean =>
    isRange(edge) && isLinked(edge) && !locks.some((lock) => lock.isExternal(edge));
  const edgesIn = (file: NamedText, folder: string): Edge[] =>
    json(file).flatMap((top) => edgesOf(top, fromRoot(folder), context));
  // With `workspace:*` throughout, no lock file need be read.
  if (!manifests.some(({ file, folder }) => edgesIn(file, folder).some(isRange)))
    return { ...workspace, homes: [...workspace.homes] };

  for (const { path, folder } of manifests)
    workspace.holders.set(path, {
      requirements: (file) =>
        edgesIn(file, folder)
          .filter(isLocal)
          .map((found) => ({ ...found, raise })),
    });
  const present = Object.keys(LOCK_VIEWS).filter((name) => files.exists(childOf(root, name)));
  const texts = await Promise.all(present.map((name) => textOf(files, childOf(root, name))));
  present.forEach((name, at) => {
    const [view, text] = [remembering((file: NamedText) => LOCK_VIEWS[name](file, context)), texts[at]];
    const lock = text && unlessFault(() => view(text));
    if (lock) locks.push(lock);
    workspace.holders.set(childOf(root, name), {
      requirements: (file) =>
        view(file)
          .edges.filter(isLocal)
          .map((found) => ({ ...found, raise })),
    });
  });
  return { ...workspace, homes: [...workspace.homes] };
}

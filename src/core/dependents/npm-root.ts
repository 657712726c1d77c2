// Finds the root of a JavaScript workspace. This runs on every commit to a package, so it reads as little as it can.
import { unlessFault } from '../basics/errors.ts';
import { getOrAdd, remembering } from '../basics/remember.ts';
import { ancestorsOf, childOf, parentOf } from '../paths/glob.ts';
import { PathSet } from '../paths/path-set.ts';
import { hitOf, readManifests, textsAt, valuesIn } from './manifests.ts';
import type { Files } from './workspace.ts';

export const MEMBER_LISTS: { file: string; format: string; keys: string[] }[] = [
  { file: 'package.json', format: 'json', keys: ['workspaces[*]', 'workspaces.packages[*]'] },
  { file: 'pnpm-workspace.yaml', format: 'yaml', keys: ['packages[*]'] },
];

/** npm links a `file:` dependency like a member of a workspace, and the other linked packages then use it too. */
async function linkedFolders(folder: string, files: Files): Promise<string[]> {
  if (!files.exists(childOf(folder, 'package-lock.json'))) return [];
  const [manifest] = await readManifests([childOf(folder, 'package.json')], 'json', files);
  if (!manifest?.file.text.includes('"file:')) return [];
  return ['dependencies', 'devDependencies', 'optionalDependencies']
    .flatMap((section) => valuesIn(manifest.roots, section))
    .flatMap((node) => /^file:(?!\.\.|\/|.*\.(?:tgz|gz|tar)$)(.+)/.exec(hitOf(node)?.value ?? '')?.[1] ?? []);
}

async function readMemberList(folder: string, files: Files): Promise<PathSet | undefined> {
  const lists = MEMBER_LISTS.filter(({ file }) => files.exists(childOf(folder, file))).map(
    async ({ file, format, keys }) => {
      const [manifest] = await readManifests([childOf(folder, file)], format, files);
      return keys.flatMap((key) => textsAt(manifest?.roots ?? [], key));
    },
  );
  const listed = (await Promise.all(lists)).flat();
  const members = listed.length ? listed : await linkedFolders(folder, files);
  // npm reads a backslash as a separator, on every system.
  const globs = members.map((glob) => glob.replace(/\\+/g, '/').replace(/\/$/, ''));
  return globs.length ? unlessFault(() => new PathSet(globs, ancestorsOf(folder).length)) : undefined;
}

const known = remembering((_: Files) => new Map<string, Promise<PathSet | undefined>>());

/** The folders that a folder lists as the members of its workspace. */
export function memberList(folder: string, files: Files): Promise<PathSet | undefined> {
  return getOrAdd(known(files), folder, () => readMemberList(folder, files));
}

/** The folder of the outermost workspace that a manifest belongs to. A member may have members of its own. */
export async function rootOf(manifest: string, files: Files): Promise<string | undefined> {
  const [folders, own] = [ancestorsOf(manifest), parentOf(manifest)];
  const lists = await Promise.all(folders.map((folder) => memberList(folder, files)));
  const roots: string[] = [];
  folders.forEach((folder, at) => {
    const list = lists[at];
    if (list && (folder === own || [own, ...roots].some((member) => list.has(folder, member)))) roots.push(folder);
  });
  return roots.at(-1);
}

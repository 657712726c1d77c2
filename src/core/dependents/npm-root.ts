// Where a JavaScript workspace begins. Every commit to a package asks, so this reads as little as it can.
import { ancestorsOf, childOf } from '../glob.ts';
import { selectKey } from '../locators/key.ts';
import { scalarOf } from '../locators/key-path.ts';
import { readManifests } from './manifests.ts';
import type { Files } from './workspace.ts';

export const MEMBER_LISTS: { file: string; format: string; keys: string[] }[] = [
  { file: 'package.json', format: 'json', keys: ['workspaces[*]', 'workspaces.packages[*]'] },
  { file: 'pnpm-workspace.yaml', format: 'yaml', keys: ['packages[*]'] },
];

/** The globs of the workspace whose root a folder is. */
export async function memberGlobs(folder: string, files: Files): Promise<string[]> {
  const lists = MEMBER_LISTS.filter(({ file }) => files.exists(childOf(folder, file))).map(
    async ({ file, format, keys }) => {
      const [manifest] = await readManifests([childOf(folder, file)], format, files);
      return keys.flatMap((key) => selectKey(manifest?.roots ?? [], key)).flatMap((node) => scalarOf(node)?.raw ?? []);
    },
  );
  return (await Promise.all(lists)).flat();
}

export async function rootOf(manifest: string, files: Files): Promise<string | undefined> {
  for (const folder of ancestorsOf(manifest)) if ((await memberGlobs(folder, files)).length) return folder;
  return undefined;
}

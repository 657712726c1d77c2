// The other tools whose configs `init` reads.
import type { ProjectFiles } from '../files.ts';
import { covers } from '../places/place.ts';
import { bumpversion } from './bumpversion.ts';
import { commitizen } from './commitizen.ts';
import { releasePlease } from './release-please.ts';
import { tbump } from './tbump.ts';
import type { ListedCopy, Settings } from './tool.ts';
import { versionrc } from './versionrc.ts';

const TOOLS = [bumpversion, tbump, commitizen, versionrc, releasePlease];

const homeAsCopy = ({ home, path }: Settings): ListedCopy[] =>
  home
    ? [{ path: home.path, by: path, covers: (span) => covers(home, span), locating: home.locating, isExact: true }]
    : [];

/**
 * Reads the other tools' configs. The version and the tag come from the first that has a version, and the files from
 * all.
 */
export async function readOtherTools(files: ProjectFiles): Promise<Settings | undefined> {
  const found = (await Promise.all(TOOLS.map((tool) => tool(files)))).flatMap((settings) => settings ?? []);
  const leader = found.find(({ home }) => home) ?? found[0];
  if (!leader) return undefined;
  return {
    path: leader.path,
    home: leader.home,
    tag: leader.tag,
    listed: found.flatMap((settings) => [...homeAsCopy(settings), ...settings.listed]),
    leftOut: found.flatMap(({ leftOut }) => leftOut),
  };
}

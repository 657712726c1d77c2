// Go takes a tag as a module's version only if the module's path names the same major version.
// https://go.dev/ref/mod#major-version-suffixes
import { ignoreFault } from '../core/basics/errors.ts';
import { readText, type Snapshot } from '../core/paths/snapshot.ts';

/** The tag of a module in a subfolder begins with that folder. */
const GO_TAG = /^(?<folder>(?:.+\/)?)v(?<major>\d+)\.\d+\.\d+(?:-|$)/;

async function modulePathIn(files: Snapshot, path: string): Promise<string | undefined> {
  const file = await readText(files, path).catch(ignoreFault);
  return file && /^\s*module\s*(?:\(\s*)?["`]?([^\s"`]+?)["`]?\s*(?:\/\/.*)?$/m.exec(file.text)?.[1];
}

/** A warning, if Go would reject the tag. It is no error, since a program may ship only as a binary. */
export async function goTagWarning(tag: string, files: Snapshot): Promise<string | undefined> {
  const { folder, major } = GO_TAG.exec(tag)?.groups ?? {};
  const module = major && (await modulePathIn(files, `${folder}go.mod`));
  if (!module) return undefined;
  const suffix = module.startsWith('gopkg.in/') ? /\.v(\d+)(?:-unstable)?$/ : /\/v(\d+)$/;
  const named = suffix.exec(module)?.[1];
  if (named ? named === major : Number(major) < 2) return undefined;
  // A major version may also live in a subfolder of its own.
  if ((await modulePathIn(files, `${folder}v${major}/go.mod`))?.endsWith(`/v${major}`)) return undefined;
  const fix =
    Number(major) < 2
      ? 'Choose the major version that this path ends in'
      : `End that path in v${major}, and its imports too`;
  return `${folder}go.mod: Go will not accept the tag ${tag} for the module ${module}. ${fix}, before you push the tag`;
}

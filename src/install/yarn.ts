// Detects Yarn 2 and later, which runs no `prepare` script and by default has no node_modules.
import { join } from 'node:path';
import type { Config } from '../config/load.ts';
import { ancestorsOf, childOf } from '../core/paths/glob.ts';
import { isProjectFile, readOutsideCheckout } from '../git/sparse.ts';
import { readWhole } from '../system/files.ts';

interface YarnProject {
  /** The path of Plug'n'Play's `.pnp.cjs`, from the root. Undefined if the project uses another linker. */
  pnp?: string;
}

/** Only committed files decide, so that every clone has the same answer. */
export function findModernYarn({ repository, folder }: Config): YarnProject | undefined {
  const locate = (home: string, name: string): string => join(repository.root, home, name);
  const read = (home: string, name: string): string =>
    (readWhole(locate(home, name)) ?? readOutsideCheckout(repository, locate(home, name)))?.toString() ?? '';
  const home = ancestorsOf(childOf(folder, 'package.json')).find(
    (candidate) =>
      isProjectFile(repository, locate(candidate, '.yarnrc.yml')) ||
      /^__metadata:/m.test(read(candidate, 'yarn.lock')) ||
      /"packageManager"\s*:\s*"yarn@(?!1\.)/.test(read(candidate, 'package.json')),
  );
  if (home === undefined) return undefined;
  const hasModules = /^nodeLinker:\s*["']?(node-modules|pnpm)/m.test(read(home, '.yarnrc.yml'));
  return { pnp: hasModules ? undefined : `./${childOf(home, '.pnp.cjs')}` };
}

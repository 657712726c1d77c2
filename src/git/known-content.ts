import { ignoreFault } from '../core/basics/errors.ts';
import type { Repository } from './repository.ts';
import { runGit } from './run.ts';

/** Filters regular files down to those whose content is already an object in the repository. */
export async function withKnownContent(repository: Repository, paths: string[]): Promise<string[]> {
  const ask = async (): Promise<string[]> => {
    const input = paths.map((path) => `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"\n`).join('');
    const ids = (await runGit(repository, ['hash-object', '--stdin-paths'], { input })).stdout;
    // A partial clone must not fetch the missing objects from its remote.
    const found = await runGit(repository, ['cat-file', '--batch-check'], {
      input: ids,
      env: { GIT_NO_LAZY_FETCH: '1' },
    });
    const answers = found.stdout.toString().split('\n');
    return paths.filter((_, index) => !answers[index].endsWith(' missing'));
  };
  return (paths.length ? await ask().catch(ignoreFault) : undefined) ?? [];
}

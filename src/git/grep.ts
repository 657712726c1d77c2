import type { Repository } from './repository.ts';
import { gitRecords } from './run.ts';

/** The files in the index whose names have this ending, and that contain at least one of the words. */
export function stagedFilesWith(repository: Repository, words: string[], ending: string): Promise<string[]> {
  const args = ['grep', '--cached', '-l', '-z', '-F', '--no-color', '--no-recurse-submodules'];
  return gitRecords(repository, [...args, ...words.flatMap((word) => ['-e', word]), '--', `*${ending}`], {
    answers: [1],
    env: { GIT_LITERAL_PATHSPECS: undefined },
  });
}

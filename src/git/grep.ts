import type { Repository } from './repository.ts';
import { gitRecords } from './run.ts';

/** The index's files whose names end so, and that hold one of some words. */
export function stagedFilesWith(repository: Repository, words: string[], ending: string): Promise<string[]> {
  const args = ['grep', '--cached', '-l', '-z', '-F', '--no-color', '--no-recurse-submodules'];
  return gitRecords(repository, [...args, ...words.flatMap((word) => ['-e', word]), '--', `*${ending}`], {
    answers: [1],
    env: { GIT_LITERAL_PATHSPECS: undefined },
  });
}

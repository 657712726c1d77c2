// The level that a commit's message asks for, by https://www.conventionalcommits.org/en/v1.0.0/.

export type Level = 'major' | 'minor' | 'patch';

interface Described {
  id: string;
  parents: string[];
  message: string;
}

const GRAMMAR = {
  headerPattern: /^(\w+)(?:\((.*?)\))?: (.*)$/,
  breakingHeaderPattern: /^(\w+)(?:\(([^)]*)\))?!: (.*)$/,
  // The parser's own pattern would take a sentence that begins "breaking change" for the footer.
  notesPattern: (keywords: string): RegExp => new RegExp(`^(${keywords})(?::|(?= #))(.*)`),
  // A line such as `---` would hide the footers below it, and references to issues are slow to find.
  fieldPattern: undefined,
  issuePrefixes: undefined,
  referenceActions: undefined,
};

/** The text before a pull request's title in a merge: by Azure DevOps, Bitbucket Data Center, Gitea, and the rest. */
const BEFORE_TITLE = /^(?:Merged PR \d+: |Pull request #\d+: |Merge pull request '|Merge(?:d in)? .*\n\n(?!BREAKING))/;
/** The start of each commit in a squash's message, as git hosts and `git merge --squash` write it. */
const LIST_ITEM = /^[*-] +(?=\w+(?:\(.*\))?!?: |Revert ")|^commit [\da-f]{40,}\n(?:\w+: .*\n)+\n/m;

/** The messages in a commit's message: its own, and those of the commits that were squashed into it. Oldest first. */
function messagesIn(message: string): string[] {
  const text = message.replaceAll('\r\n', '\n').replace(BEFORE_TITLE, '');
  const isFromGit = /^Squashed commit of the following:$/m.test(text);
  const [own, ...squashed] = (isFromGit ? text.replace(/^ {4}/gm, '') : text).split(LIST_ITEM);
  return [own, ...(isFromGit ? squashed.reverse() : squashed)].filter((part) => part.trim());
}

/** A message's first line, without the number of the pull request that a host may add. */
const titleOf = (message: string): string =>
  (messagesIn(message)[0] ?? '')
    .split('\n', 1)[0]
    .replace(/ \([#!]\d+\)$/, '')
    // Since 2.43, git gives this title to the revert of a revert.
    .replace(/^Reapply "(.*)"$/, 'Revert "Revert "$1""');

const isRevert = (message: string): boolean => /^revert\b/i.test(titleOf(message));

/** The commits that a revert undoes. They are found by title if a rebase or a squash has changed their ids. */
function revertedBy<T extends Described>({ message }: T, earlier: T[]): T[] {
  const title = titleOf(message);
  const named = isRevert(message) ? /^(?:This reverts commit|Refs:) (.*)/gm : /^This reverts commit (.*)/gm;
  const ids = [...message.matchAll(named)].flatMap(
    ([, rest]) => rest.split(', reversing')[0].match(/\b[\da-f]{7,}\b/g) ?? [],
  );
  const byId = ids.flatMap((id) => earlier.find((commit) => commit.id.startsWith(id)) ?? []);
  const [, quotedTitle, plainTitle] = /^revert(?::? "(.*)"|: (.*))$/i.exec(title) ?? [];
  const reverted = titleOf(quotedTitle ?? plainTitle ?? '');
  if (byId.length || !reverted) return byId;
  return earlier.filter((commit) => titleOf(commit.message) === reverted).slice(0, 1);
}

/** A commit, the commits that it brought if it is a merge, and the merge that brought it and repeats its title. */
function withMerged<T extends Described>(commit: T, commits: T[]): T[] {
  const reachableFrom = (tips: string[]): Set<string> => {
    const ids = new Set(tips);
    for (const { id, parents } of commits) for (const parent of ids.has(id) ? parents : []) ids.add(parent);
    return ids;
  };
  const [before, merged] = [commit.parents.slice(0, 1), commit.parents.slice(1)].map(reachableFrom);
  const isItsMerge = ({ parents, message }: T): boolean =>
    parents[1] === commit.id && titleOf(message) === titleOf(commit.message);
  return [commit, ...commits.filter((other) => (merged.has(other.id) && !before.has(other.id)) || isItsMerge(other))];
}

/** Leaves out each commit that a later one reverts, and that revert too. `commits` has the latest first. */
export function withoutReverted<T extends Described>(commits: T[]): T[] {
  const cancelled = new Set<T>();
  commits.forEach((commit, at) => {
    if (cancelled.has(commit) || !/revert|reapply/i.test(commit.message)) return;
    const earlier = commits.slice(at + 1);
    for (const reverted of revertedBy(commit, earlier)) {
      for (const gone of withMerged(reverted, earlier)) cancelled.add(gone);
      // A squash may hold a revert beside other work, which still counts.
      if (isRevert(commit.message)) cancelled.add(commit);
    }
  });
  return commits.filter((commit) => !cancelled.has(commit));
}

export async function levelOf(message: string): Promise<Level> {
  const { CommitParser } = await import('conventional-commits-parser');
  const parts = messagesIn(message).map((part) => ({ id: '', parents: [], message: part }));
  const parsed = withoutReverted(parts.reverse()).map((part) => new CommitParser(GRAMMAR).parse(part.message));
  if (parsed.some(({ notes }) => notes.length)) return 'major';
  return parsed.some(({ type }) => type?.toLowerCase() === 'feat') ? 'minor' : 'patch';
}

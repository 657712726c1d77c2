// The level that a commit's message asks for, by https://www.conventionalcommits.org/en/v1.0.0/.

export type Level = 'major' | 'minor' | 'patch';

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

export async function levelOf(message: string): Promise<Level> {
  if (!message.trim()) return 'patch';
  const { CommitParser } = await import('conventional-commits-parser');
  const { type, notes } = new CommitParser(GRAMMAR).parse(message);
  if (notes.length) return 'major';
  return type?.toLowerCase() === 'feat' ? 'minor' : 'patch';
}

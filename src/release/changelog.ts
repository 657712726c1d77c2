// Puts a changelog's unreleased entries under a version, as https://keepachangelog.com lays one out.
import type { Edit } from '../core/text/edits.ts';
import { linesOf, type NamedText, PlacedError, placeOf } from '../core/text/position.ts';

export interface Stamp {
  version: string;
  tag: string;
  date: Date;
}

interface Line {
  line: string;
  start: number;
}

const RULE = 'changelog';
const UNRELEASED = /^ {0,3}##[ \t]+(\[?)unreleased\b/i;
const SECTION = /^ {0,3}##?[ \t]/;
const DEFINITION = /^ {0,3}\[[^\]]+\]:/;
const COMPARISON =
  /^(?<lead> {0,3}\[unreleased\]:\s*)(?<url><?\S*\/compare\/)(?<from>\S+?)(?<dots>\.{2,3})(?<to>[^\s>]+)(?<close>>?)/i;

/** The lines that are no example: outside fenced code and comments. */
function proseOf(text: string): Line[] {
  let closer: RegExp | undefined;
  return [...linesOf(text)].filter(({ line }) => {
    if (closer) {
      if (closer.test(line)) closer = undefined;
      return false;
    }
    const fence = /^ {0,3}(`{3,}(?!.*`)|~{3,})/.exec(line)?.[1];
    if (fence) closer = new RegExp(`^ {0,3}${fence}+\\s*$`);
    else if (/^ {0,3}<!--(?!.*-->)/.test(line)) closer = /-->/;
    return !closer;
  });
}

const insertion = (start: number, to: string): Edit => ({ start, from: '', to, rule: RULE });

function linkEdit({ line, start }: Line, { version, tag }: Stamp, eol: string): Edit | undefined {
  const found = COMPARISON.exec(line)?.groups;
  if (!found) return undefined;
  const { lead, url, from, dots, to, close } = found;
  const ref = encodeURI(tag).replaceAll('#', '%23');
  const rest = line.slice((lead + url + from + dots + to).length);
  const added = `[${version}]: ${url}${from}${dots}${ref}${close}`;
  return { start, from: line, to: `${lead}${url}${ref}${dots}${to}${rest}${eol}${added}`, rule: RULE };
}

/** Undefined if the file has no heading for what is unreleased. */
export function stampEdits(file: NamedText, stamp: Stamp): Edit[] | undefined {
  const lines = proseOf(file.text);
  const at = lines.findIndex(({ line }) => UNRELEASED.test(line));
  if (at < 0) return undefined;
  const [heading, later] = [lines[at], lines.slice(at + 1)];
  const versionIn = ({ line }: Line): string | undefined => /^ {0,3}##[ \t]+\[?v?([^\s\]]+)/.exec(line)?.[1];
  const written = lines.find((line) => versionIn(line) === stamp.version);
  if (written) {
    // Its author has done this by hand, unless entries are left over.
    const next = later.find(({ line }) => line.trim())?.line;
    if (next === undefined || SECTION.test(next) || DEFINITION.test(next)) return [];
    throw new PlacedError(
      placeOf(file, written.start),
      `there is a heading for ${stamp.version} already, and unreleased entries too. Move them under it, or remove it`,
    );
  }
  const eol = /\r\n?|\n/.exec(file.text.slice(heading.start))?.[0] ?? /\r\n?/.exec(file.text)?.[0] ?? '\n';
  const title = UNRELEASED.exec(heading.line)?.[1] ? `[${stamp.version}]` : stamp.version;
  const date = stamp.date.toISOString().slice(0, 10);
  return [
    insertion(heading.start + heading.line.length, `${eol}${eol}## ${title} - ${date}`),
    ...lines.flatMap((line) => linkEdit(line, stamp, eol) ?? []).slice(0, 1),
  ].sort((a, b) => a.start - b.start);
}

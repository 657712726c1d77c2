// Puts a changelog's unreleased entries under a version, as https://keepachangelog.com lays one out.

import { linesOf, type NamedText, PlacedError, placeOf } from '../core/basics/position.ts';
import type { Edit } from '../core/text/edits.ts';
import { parseComparison } from './comparison.ts';

/** What the new heading and its links say. */
export interface Stamp {
  version: string;
  tag: string;
  date: Date;
}

interface Line {
  line: string;
  start: number;
}

/** The address of a link, and where it starts in the file. */
interface Link {
  url: string;
  start: number;
}

interface Changelog {
  lines: Line[];
  /** The heading of the unreleased entries, and the lines below it up to the next heading. */
  heading: Line;
  entries: Line[];
  /** The heading's link, if it is written in the heading. */
  inline?: Link;
  /** The heading's link, if it is written apart, as `[Unreleased]: URL`. */
  definition?: Link & { line: Line };
}

const RULE = 'changelog';
const UNRELEASED = /^ {0,3}##[ \t]+(\[?)unreleased\b/i;
const SECTION = /^ {0,3}##?[ \t]/;
const DEFINITION = /^ {0,3}\[[^\]]+\]:/;
const HEADING_LINK = /^ {0,3}##[ \t]+\[[^\]]*\](?:\(<?(?<url>[^\s>)]+)|\[(?<label>[^\]]+)\])/d;
const ADDRESS = /https?:\/\/[^\s<>)\]]*[^\s<>)\].,]/g;

/** The lines outside fenced code and comments, which may hold examples. */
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

const versionIn = ({ line }: Line): string | undefined => /^ {0,3}##[ \t]+\[?v?([^\s\]]+)/.exec(line)?.[1];

/** Markdown allows the address on the line after its label. */
function definitionOf(label: string, lines: Line[]): Changelog['definition'] {
  const lead = `[${label}]:`.toLowerCase();
  const at = lines.findIndex(({ line }) => DEFINITION.test(line) && line.trim().toLowerCase().startsWith(lead));
  if (at < 0) return undefined;
  const isBelow = lines[at].line.trim().length === lead.length;
  const line = lines[at + Number(isBelow)];
  const found = line && (isBelow ? /^(\s*<?)([^\s>]+)/ : /^([^\]]*\]:\s*<?)([^\s>]+)/).exec(line.line);
  return found ? { url: found[2], start: line.start + found[1].length, line } : undefined;
}

function readChangelog(text: string): Changelog | undefined {
  const lines = proseOf(text);
  const at = lines.findIndex(({ line }) => UNRELEASED.test(line));
  if (at < 0) return undefined;
  const [heading, later] = [lines[at], lines.slice(at + 1)];
  const end = later.findIndex(({ line }) => SECTION.test(line));
  const link = HEADING_LINK.exec(heading.line);
  const { url, label = 'unreleased' } = link?.groups ?? {};
  return {
    lines,
    heading,
    entries: (end < 0 ? later : later.slice(0, end)).filter(({ line }) => line.trim() && !DEFINITION.test(line)),
    inline: url ? { url, start: heading.start + (link?.indices?.groups?.url[0] ?? 0) } : undefined,
    definition: definitionOf(label, lines),
  };
}

const insertionAfter = ({ line, start }: Line, to: string): Edit => ({
  start: start + line.length,
  from: '',
  to,
  rule: RULE,
});
const replacement = ({ url, start }: Link, to: string): Edit => ({ start, from: url, to, rule: RULE });

/**
 * Updates the other links that compare the last release with the branch. A link above the heading now starts at the new
 * tag, and a link among the entries now ends at it.
 */
function textLinkEdits({ lines, heading, entries, definition }: Changelog, tag: string): Edit[] {
  const last = lines
    .filter(({ start }) => start > heading.start)
    .map(versionIn)
    .find(Boolean);
  const above = lines.filter((line) => line.start < heading.start && line !== definition?.line);
  return [...above, ...entries.filter((line) => line !== definition?.line)].flatMap(({ line, start }) =>
    [...line.matchAll(ADDRESS)].flatMap(({ 0: url, index }) => {
      const comparison = parseComparison(url);
      // Any other comparison may be of another project.
      if (!last || !comparison?.endsAtTip || !comparison.from.endsWith(last)) return [];
      const to = start < heading.start ? comparison.since(tag) : comparison.until(tag);
      return replacement({ url, start: start + index }, to);
    }),
  );
}

function newSectionEdits(changelog: Changelog, { version, tag, date }: Stamp, eol: string): Edit[] {
  const { lines, heading, inline, definition } = changelog;
  const [inHeading, apart] = [inline, definition].map((link) => link && parseComparison(link.url));
  const name = UNRELEASED.exec(heading.line)?.[1] ? `[${version}]` : version;
  const title = inHeading ? `${name}(${inHeading.until(tag)})` : name;
  const edits = [insertionAfter(heading, `${eol}${eol}## ${title} - ${date.toISOString().slice(0, 10)}`)];
  if (inline && inHeading) edits.push(replacement(inline, inHeading.since(tag)));
  if (definition && apart) {
    edits.push(replacement(definition, apart.since(tag)));
    if (!definitionOf(version, lines))
      edits.push(insertionAfter(definition.line, `${eol}[${version}]: ${apart.until(tag)}`));
  }
  return [...edits, ...textLinkEdits(changelog, tag)].sort((a, b) => a.start - b.start);
}

/** The edits that put the unreleased entries under a new heading. Undefined if the file has no Unreleased heading. */
export function stampEdits(file: NamedText, stamp: Stamp): Edit[] | undefined {
  const changelog = readChangelog(file.text);
  if (!changelog) return undefined;
  const { lines, heading, entries } = changelog;
  const written = lines.find((line) => versionIn(line) === stamp.version);
  if (written) {
    // The author has written the version's heading by hand, which is fine unless entries are left above it.
    if (!entries.length) return [];
    throw new PlacedError(
      placeOf(file, written.start),
      `there is a heading for ${stamp.version} already, and unreleased entries too. Move them under it, or remove it`,
    );
  }
  const eol = /\r\n?|\n/.exec(file.text.slice(heading.start))?.[0] ?? /\r\n?/.exec(file.text)?.[0] ?? '\n';
  return newSectionEdits(changelog, stamp, eol);
}

/** A warning, if the heading of the unreleased entries has a link that `stampEdits` cannot update. */
export function linkWarning(file: NamedText, { version }: Stamp): string | undefined {
  const { inline, definition } = readChangelog(file.text) ?? {};
  const stuck = [inline, definition].find((link) => link && !parseComparison(link.url));
  return (
    stuck &&
    `${placeOf(file, stuck.start)}: this link was not updated, because it does not compare a release with a branch. Update it by hand, and add a link for ${version}`
  );
}

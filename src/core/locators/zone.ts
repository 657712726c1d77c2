// Reads a DNS zone file (RFC 1035) far enough to find the serial of each SOA record, and the included files.

import { unlessFault } from '../basics/errors.ts';
import { TextError } from '../basics/position.ts';
import type { Hit } from './types.ts';

const TOKEN = /;.*|\r\n?|\n|[()]|\\.|"|[^\s;()"\\]+/g;
const CLASS_OR_TTL = /^(?:IN|CH|HS|CS|CLASS\d+|\d[\dsmhdw]*)$/i;

/** Yields the fields of each record. Inside parentheses, a record continues on the next line. */
function* records(text: string): Generator<Hit[]> {
  let fields: Hit[] = [];
  let openedAt: number | undefined;
  let inQuotes = false;
  const tokens = new RegExp(TOKEN);
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const { 0: token, index: start } = match;
    const last = fields.at(-1);
    if (token[0] === '\r' || token[0] === '\n') {
      inQuotes = false;
      if (openedAt !== undefined) continue;
      yield fields;
      fields = [];
    } else if (token === '"') inQuotes = !inQuotes;
    else if (inQuotes && token[0] === ';') tokens.lastIndex = start + 1;
    else if (inQuotes || token[0] === ';') continue;
    else if (token === '(' || token === ')') openedAt = token === '(' ? start : undefined;
    else if (last && last.start + last.value.length === start) last.value += token;
    else fields.push({ start, value: token });
  }
  if (openedAt !== undefined) throw new TextError('invalid zone file: this "(" is never closed', openedAt);
  yield fields;
}

/** The files that `$INCLUDE` lines name. */
export function findIncludes(text: string): string[] {
  return [...text.matchAll(/^\$INCLUDE[ \t]+(?:"([^"\r\n]+)"|([^\s;]+))/gim)].map((match) => match[1] ?? match[2]);
}

/** A comment, a directive, a line of a template, or nothing. */
const NO_RECORD = /^\s*(?:$|[;$#]|\/\/|\{[{%#]|<%)/;
/** The types in IANA's registry of resource records, the generic form of RFC 3597, and some servers' own types. */
const TYPES = String.raw`SOA A AAAA A6 AFSDB ALIAS AMTRELAY ANAME APL ATMA AVC BRID CAA CDNSKEY CDS CERT CLA CNAME CSYNC
  DHCID DLV DNAME DNSKEY DOA DS DSYNC EID EUI48 EUI64 GID GPOS HHIT HINFO HIP HTTPS IPN IPSECKEY ISDN KEY KX L32 L64 LOC
  LP LUA MB MD MF MG MINFO MR MX NAPTR NID NIMLOC NINFO NS NSAP NSAP-PTR NSEC NSEC3 NSEC3PARAM NULL NXT OPENPGPKEY PTR PX
  RESINFO RKEY RP RRSIG RT SIG SINK SMIMEA SPF SRV SSHFP SVCB TA TALINK TLSA TXT UID UINFO UNSPEC URI WALLET WKS X25
  ZONEMD TYPE\d+`.replace(/\s+/g, '|');
const RECORD = new RegExp(String.raw`^\S*(?:\s+(?:IN|CH|HS|CLASS\d+|\d\w*)){0,2}\s+(${TYPES})[\s(]`, 'i');

/** Whether a text has an SOA record before any line that cannot be in a zone, such as a sentence in a manual. */
export function startsAsZone(text: string): boolean {
  let inParentheses = false;
  for (const [line] of text.matchAll(/^.+/gm)) {
    if (NO_RECORD.test(line)) continue;
    const continuesRecord = inParentheses;
    const parentheses = line.replace(/\\.|"(?:\\.|[^"\\])*"?|;.*|[^()"\\;]+/g, '');
    if (parentheses) inParentheses = parentheses.endsWith('(');
    if (continuesRecord) continue;
    const type = RECORD.exec(`${line}\n`)?.[1].toUpperCase();
    if (type === 'SOA') return unlessFault(() => findSerials(text).some(({ value }) => /^\d+$/.test(value))) ?? true;
    if (!type) break;
  }
  return false;
}

export function findSerials(text: string): Hit[] {
  const serials: Hit[] = [];
  for (const fields of records(text)) {
    if (!fields.length || fields[0].value.startsWith('$')) continue;
    // Only a field in the first column is an owner's name.
    const hasOwner = fields[0].start === 0 || /[\r\n]/.test(text[fields[0].start - 1]);
    const type = fields.findIndex(({ value }, index) => index >= Number(hasOwner) && !CLASS_OR_TTL.test(value));
    if (fields[type]?.value.toUpperCase() !== 'SOA') continue;
    if (!fields[type + 3]) throw new TextError('invalid zone file: the SOA record has no serial', fields[type].start);
    serials.push(fields[type + 3]);
  }
  return serials;
}

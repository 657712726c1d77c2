import { NumbumpError } from '../basics/errors.ts';
import { didYouMean, quoted } from '../basics/suggest.ts';
import { increment, padLike } from './decimal.ts';
import { respell } from './dialects.ts';
import { changeMainNumber, versionIn } from './in-text.ts';
import { compareVersions } from './order.ts';

const TOKENS = ['YYYY', 'YY', '0Y', 'MM', '0M', 'WW', '0W', 'DD', '0D', 'MICRO'];
const TOKEN = new RegExp(`(${TOKENS.join('|')})`);
const DAY_MS = 86_400_000;

/** The ISO week, and the year that it belongs to. */
function isoWeek(now: Date): { week: number; year: number } {
  const thursday = new Date(now.getTime() + (3 - ((now.getUTCDay() + 6) % 7)) * DAY_MS);
  const year = thursday.getUTCFullYear();
  return { year, week: Math.floor((thursday.getTime() - Date.UTC(year, 0, 1)) / (7 * DAY_MS)) + 1 };
}

function dateFields(now: Date, byWeek: boolean): Record<string, string> {
  const { week, year: weekYear } = isoWeek(now);
  const year = byWeek ? weekYear : now.getUTCFullYear();
  const fields: Record<string, string> = { YYYY: String(year), MICRO: '0' };
  for (const [letter, number] of Object.entries({
    Y: year - 2000,
    M: now.getUTCMonth() + 1,
    W: week,
    D: now.getUTCDate(),
  })) {
    fields[letter + letter] = String(number);
    fields[`0${letter}`] = String(number).padStart(2, '0');
  }
  return fields;
}

function tokenPattern(token: string): string {
  if (token === 'MICRO') return '(\\d+)';
  return token === 'YYYY' ? '(\\d{4})' : token.startsWith('0') ? '(\\d{2})' : '(\\d{1,2})';
}

export function compileCalver(format: string | undefined): (value: string, now: Date) => string {
  // The pattern has a group, so the odd pieces are tokens and the even ones are the text between them.
  const pieces = format?.split(TOKEN) ?? [];
  const tokens = pieces.filter((_, index) => index % 2);
  if (!tokens.some((token) => token !== 'MICRO') || new Set(tokens).size < tokens.length) {
    throw new NumbumpError(
      'calver needs a format such as YYYY.0M.MICRO, made of YYYY YY 0Y MM 0M WW 0W DD 0D MICRO, each once',
    );
  }
  const stray = pieces.flatMap((piece, index) =>
    index % 2 ? [] : (piece.match(/[A-Z]{2,}|\b(?:y{2,4}|mm|ww|dd|0[ymwd]|micro)\b/g) ?? []),
  )[0];
  if (stray) throw new NumbumpError(`the format has no token ${quoted(stray)}. ${didYouMean(stray, TOKENS)}`);
  const source = pieces
    .map((piece, index) => (index % 2 ? tokenPattern(piece) : piece.replace(/\W/g, '\\$&')))
    .join('');
  const shape = new RegExp(`^${source}$`);
  const write = (values: string[]): string =>
    pieces.map((piece, index) => (index % 2 ? values[index >> 1] : piece)).join('');
  const micro = tokens.indexOf('MICRO');
  const isJoined = (at: number): boolean => at > 0 && pieces[2 * at] === '';
  // The date as a text that sorts: year, month, week and day, whatever their order in the format.
  const datePart = (values: string[]): string =>
    [...'YMWD'].map((unit) => values[tokens.findIndex((token) => token.endsWith(unit))]?.padStart(4, '0')).join();

  function nextVersion(value: string, now: Date): string {
    const fields = dateFields(now, /[W0]W/.test(`${format}`) && !/[M0]M/.test(`${format}`));
    const today = tokens.map((token) => fields[token]);
    // With YYYYMMDD, 2027111 could be in January or in November, and it is lower than 20261231.
    const short = tokens.find((token, at) => isJoined(at) && /^(MM|WW|DD)$/.test(token) && today[at].length < 2);
    if (short) {
      throw new NumbumpError(
        `the format ${format} gives ${write(today)} today, because ${short} has no leading zero. Write 0${short[0]} instead of ${short}, so that later dates are higher`,
      );
    }
    const prefix = value.startsWith('v') && !format?.startsWith('v') ? 'v' : '';
    const suffix = shape.test(value.slice(prefix.length))
      ? ''
      : (/(?:-SNAPSHOT)?(?:\+[\w.-]+)?$/.exec(value)?.[0] ?? '');
    const old = shape.exec(value.slice(prefix.length, value.length - suffix.length))?.slice(1);
    // A counter that is joined to the date keeps its width, or 2026122310 would fall to 202612240.
    if (old && micro >= 0) today[micro] = isJoined(micro) ? '0'.repeat(old[micro].length) : padLike(old[micro], '0');
    if (!old && compareVersions(write(today), value) <= 0) {
      throw new NumbumpError(
        `${quoted(value)} does not fit the format ${format}, and today's ${write(today)} would be no higher. Correct the format, or set the first value by hand`,
      );
    }
    if (!old || datePart(today) > datePart(old)) return prefix + write(today) + suffix;
    // The date is the same, or the clock is behind. The old date is kept, so that the version does not fall.
    return micro < 0 ? value : prefix + write(old.with(micro, increment(old[micro]))) + suffix;
  }

  return (value, now) => {
    if (/^\d+(?:\s*,\s*\d+)+$/.test(value) && !format?.includes(',')) {
      const dotted = value.split(/\D+/, format?.split('.').length).join('.');
      return respell(nextVersion(dotted, now), undefined, value);
    }
    // In a text such as `app:1.2.3` only the version changes, unless the format has a prefix of its own.
    const isInText = pieces[0] === '' && !/^v?\d/.test(value) && versionIn(value);
    return (isInText && changeMainNumber(value, (version) => nextVersion(version, now))) || nextVersion(value, now);
  };
}

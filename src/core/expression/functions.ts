import { NumbumpError } from '../basics/errors.ts';
import { checkDigits } from '../basics/limits.ts';
import { compare, fraction, join, magnitude, type Operand, toFixed, toInteger, toNumber, toText } from './value.ts';

const BASES: Record<string, number> = { d: 10, i: 10, u: 10, x: 16, X: 16, o: 8, b: 2 };

function formatField(
  value: Operand,
  flags: string,
  width: number,
  precision: number | undefined,
  kind: string,
): string {
  const pad = (text: string): string => (flags.includes('-') ? text.padEnd(width) : text.padStart(width));
  let sign = '';
  let body: string;
  if (kind === 's') body = toText(value).slice(0, precision);
  else {
    const text = kind === 'f' ? toFixed(toNumber(value), precision ?? 6) : toInteger(value).toString(BASES[kind]);
    sign = text.startsWith('-') ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
    body = text.replace('-', '').padStart(kind === 'f' ? 0 : (precision ?? 0), '0');
    if (flags.includes('#')) sign += { x: '0x', X: '0x', o: '0', b: '0b' }[kind] ?? '';
  }
  const zeroFilled = flags.includes('0') && !flags.includes('-') && (precision === undefined || !(kind in BASES));
  const text = pad(sign + (zeroFilled ? body.padStart(width - sign.length, '0') : body));
  return kind === 'X' ? text.toUpperCase() : text;
}

function sprintf([format, ...values]: Operand[]): string {
  let result = '';
  for (const [piece, flags, width, precision, kind] of toText(format).matchAll(
    /[^%]+|%([-+ 0#]*)(\d*)(?:\.(\d*))?(.?)/gs,
  )) {
    if (kind === undefined || piece === '%%') {
      result = join(result, kind ?? piece);
      continue;
    }
    if (!/^[sfdiuxXob]$/.test(kind))
      throw new NumbumpError(`sprintf does not support ${piece}. Use %d, %s, %f, %x, %X, %o, %b or %%`);
    checkDigits(Math.max(Number(width), Number(precision ?? 0)));
    const value = values.shift();
    if (value === undefined) throw new NumbumpError(`sprintf has no value left for ${piece}`);
    result = join(
      result,
      formatField(value, flags, Number(width), precision === undefined ? undefined : Number(precision), kind),
    );
  }
  return result;
}

function date([format]: Operand[], now: Date): string {
  const [Y, m, d, H, M, S] = now.toISOString().split(/\D/);
  const j = String(Math.floor((now.getTime() - Date.UTC(Number(Y), 0, 0)) / 86_400_000)).padStart(3, '0');
  const s = String(Math.floor(now.getTime() / 1000));
  const fields: Record<string, string> = { Y, y: Y.slice(2), m, d, H, M, S, j, s, F: `${Y}-${m}-${d}`, '%': '%' };
  return toText(format).replace(/%(-?)(.?)/gs, (piece, unpadded: string, name: string) => {
    if (!Object.hasOwn(fields, name))
      throw new NumbumpError(`date does not support ${piece}. Use %Y %y %m %d %H %M %S %j %s %F or %%`);
    return unpadded ? fields[name].replace(/^0+(?=\d)/, '') : fields[name];
  });
}

export interface BuiltIn {
  /** Whether it takes one or more arguments, instead of exactly one. */
  variadic: boolean;
  takesFormat?: boolean;
  call(values: Operand[], now: Date): Operand;
}

export const FUNCTIONS: Record<string, BuiltIn> = {
  sprintf: { variadic: true, takesFormat: true, call: sprintf },
  date: { variadic: false, takesFormat: true, call: date },
  int: { variadic: false, call: ([value]) => fraction(toInteger(value)) },
  abs: { variadic: false, call: ([value]) => fraction(magnitude(toNumber(value).top), toNumber(value).bottom) },
  min: { variadic: true, call: (values) => values.reduce((a, b) => (compare(b, a) < 0 ? b : a)) },
  max: { variadic: true, call: (values) => values.reduce((a, b) => (compare(b, a) > 0 ? b : a)) },
};

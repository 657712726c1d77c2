import { NumbumpError } from '../basics/errors.ts';
import { quoted } from '../basics/suggest.ts';
import { padLike } from './decimal.ts';

const MAX_SERIAL = 2 ** 32 - 1;
// The day may be any two digits, because the hundredth change of a month's last day carries into "day 32".
const DATE_SERIAL = /^(?:19[7-9]\d|2[01]\d\d)(?:0[1-9]|1[0-2])\d{4}$/;
const UNIX_SERIAL = /^[12]\d{9}$/;

export function bumpSerial(value: string, now: Date): string {
  if (!/^\d+$/.test(value)) throw new NumbumpError(`${quoted(value)} is not a DNS serial, which is a whole number`);
  const today = Number(`${now.toISOString().slice(0, 10).replaceAll('-', '')}00`);
  const floor = DATE_SERIAL.test(value) ? today : UNIX_SERIAL.test(value) ? Math.floor(now.getTime() / 1000) : 0;
  const serial = Math.max(floor, Number(value) + 1);
  if (serial > MAX_SERIAL) {
    throw new NumbumpError(
      `the serial would exceed ${MAX_SERIAL}, the limit of 32 bits. Reset it by hand, in the steps that RFC 1982 describes`,
    );
  }
  return padLike(value, String(serial));
}

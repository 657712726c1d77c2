import { findSerials, startsAsZone } from '../locators/zone.ts';
import { matching, type NumberRules, wholeNumberUpTo } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

/** Source: RFC 1982. Serials wrap around, so one that is 2^31 or more ahead counts as behind. */
const SERIAL: NumberRules = {
  reader: 'a secondary DNS server',
  form: [matching(/^\d+$/, 'a serial in decimal digits')],
  limits: [wholeNumberUpTo(2 ** 32 - 1)],
  order: (a, b) => (Number(a) - Number(b)) | 0,
  isCounter: true,
};

export const zone: Ecosystem = {
  name: 'zone',
  presets: [
    {
      files: ['*.zone', 'db.*'],
      claims: ({ text }) => startsAsZone(text),
      setting: 'SOA serial',
      find: findSerials,
      bump: 'serial',
      rules: SERIAL,
      hint: 'The SOA record may be in an $INCLUDE file. If this is not a zone file, say where the number is with key, match or all',
    },
  ],
  alsoKeptIn: [{ files: ['*'], find: (text) => (startsAsZone(text) ? findSerials(text) : []), rules: SERIAL }],
  watches: () => undefined,
};

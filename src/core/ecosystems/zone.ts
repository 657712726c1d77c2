import { findSerials, startsAsZone } from '../locators/zone.ts';
import type { Ecosystem } from './ecosystem.ts';

export const zone: Ecosystem = {
  name: 'zone',
  presets: [
    {
      files: ['*.zone', 'db.*'],
      claims: ({ text }) => startsAsZone(text),
      setting: 'SOA serial',
      find: findSerials,
      bump: 'serial',
      max: '4294967295',
      hint: 'The SOA record may be in an $INCLUDE file. If this is no zone file, say where the number is with key, match or all',
    },
  ],
  watches: () => undefined,
};

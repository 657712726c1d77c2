// An OpenWrt package's Makefile.
import { nameOf } from '../glob.ts';
import { assignments, upstreamVersion } from '../locators/assignments.ts';
import type { Ecosystem } from './ecosystem.ts';

const OPERATOR = String.raw`[ \t]*[:?]?=[ \t]*`;
const releases = assignments('PKG_RELEASE', OPERATOR);

export const openwrt: Ecosystem = {
  name: 'openwrt',
  presets: [
    {
      files: ['Makefile'],
      isBroad: true,
      claims: ({ path, text }) => nameOf(path) === 'Makefile' && releases(text).length > 0,
      setting: 'PKG_RELEASE',
      find: releases,
      restart: { at: '1', textIn: upstreamVersion(assignments('PKG_(?:VERSION|SOURCE_DATE)', OPERATOR)) },
      hint: 'Write a number there, such as PKG_RELEASE:=1',
    },
  ],
};

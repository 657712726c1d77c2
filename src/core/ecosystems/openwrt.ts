// An OpenWrt package's Makefile.

import { assignments, upstreamVersion } from '../locators/assignments.ts';
import { nameOf } from '../paths/glob.ts';
import { matching, type NumberRules } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

const OPERATOR = String.raw`[ \t]*[:?]?=[ \t]*`;
const releases = assignments('PKG_RELEASE', OPERATOR);

/** It becomes the `-r3` of an apk package, as Alpine's pkgrel does. */
const RELEASE: NumberRules = { reader: 'OpenWrt', form: [matching(/^\d+$/, 'a whole number')], isCounter: true };

export const openwrt: Ecosystem = {
  name: 'openwrt',
  presets: [
    {
      files: ['Makefile'],
      isBroad: true,
      claims: ({ path, text }) => nameOf(path) === 'Makefile' && releases(text).length > 0,
      setting: 'PKG_RELEASE',
      find: releases,
      rules: RELEASE,
      restart: { at: '1', textIn: upstreamVersion(assignments('PKG_(?:VERSION|SOURCE_DATE)', OPERATOR)) },
      hint: 'Write a number there, such as PKG_RELEASE:=1',
    },
  ],
};

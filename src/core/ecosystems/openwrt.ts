// An OpenWrt package's Makefile. CONTRIBUTING.md in openwrt/packages says when PKG_RELEASE restarts.

import { assignments, upstreamVersion } from '../locators/assignments.ts';
import { nameOf } from '../paths/glob.ts';
import { APK_RELEASE, APK_VERSION } from './apk.ts';
import type { Ecosystem } from './ecosystem.ts';

const OPERATOR = String.raw`[ \t]*[:?]?=[ \t]*`;
const releases = assignments('PKG_RELEASE', OPERATOR);

const isPackage = (text: string): boolean => text.includes('$(TOPDIR)/rules.mk') || releases(text).length > 0;

export const openwrt: Ecosystem = {
  name: 'openwrt',
  presets: [
    {
      files: ['Makefile'],
      isBroad: true,
      claims: ({ path, text }) => nameOf(path) === 'Makefile' && releases(text).length > 0,
      setting: 'PKG_RELEASE',
      find: releases,
      rules: APK_RELEASE,
      restart: { at: '1', textIn: upstreamVersion(assignments('PKG_(?:VERSION|SOURCE_DATE)', OPERATOR)) },
      upstream: {
        setting: 'PKG_VERSION',
        find: assignments('PKG_VERSION', OPERATOR),
        rulesIn: (text) => (isPackage(text) ? APK_VERSION : undefined),
      },
      hint: 'Write a number there, such as PKG_RELEASE:=1',
    },
  ],
};

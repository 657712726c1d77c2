// Arch's PKGBUILD and Alpine's APKBUILD. PKGBUILD(5) and APKBUILD(5) say where pkgrel restarts.

import { assignments, upstreamVersion } from '../locators/assignments.ts';
import { matching, type NumberRules, without } from '../schemes/number-rules.ts';
import { compareText, orderByWords } from '../schemes/order.ts';
import { APK_RELEASE, APK_VERSION } from './apk.ts';
import type { Ecosystem } from './ecosystem.ts';

/** Source: lint_pkgbuild/pkgrel.sh in makepkg's library. */
const ARCH_RELEASE: NumberRules = {
  reader: 'makepkg',
  form: [matching(/^\d+(?:\.\d+)?$/, 'a pkgrel such as 3 or 3.1')],
  build: 'last part',
  isCounter: true,
};

/** A word is a prerelease only if it is attached to a number: 1.0rc < 1.0 < 1.0.rc < 1.0.1. */
const compareWords = orderByWords((word) => (word.startsWith('ATTACHED') ? -1 : 0.25), compareText);
const marked = (version: string): string => version.replace(/(?<=\d)(?=[a-z])/gi, 'ATTACHED');

/** Sources: lint_pkgbuild/pkgver.sh in makepkg's library, and vercmp(8). */
const ARCH_VERSION: NumberRules = {
  reader: 'pacman',
  form: [without(/[-:/]|[^!-~]/, 'a pkgver in ASCII with no dash, colon or slash. A prerelease is written 1.2.3rc1')],
  order: (a, b) => compareWords(marked(a), marked(b)),
};

const pkgrel = { setting: 'pkgrel', find: assignments('pkgrel', '=') };
const pkgver = { setting: 'pkgver', find: assignments('pkgver', '=') };
const textIn = upstreamVersion(pkgver.find);

export const pkgbuild: Ecosystem = {
  name: 'pkgbuild',
  presets: [
    {
      ...pkgrel,
      files: ['PKGBUILD'],
      rules: ARCH_RELEASE,
      restart: { at: '1', textIn },
      upstream: { ...pkgver, rules: ARCH_VERSION },
    },
    {
      ...pkgrel,
      files: ['APKBUILD'],
      rules: APK_RELEASE,
      restart: { at: '0', textIn },
      upstream: { ...pkgver, rules: APK_VERSION },
    },
  ],
};

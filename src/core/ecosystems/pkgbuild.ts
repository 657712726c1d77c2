// Arch's PKGBUILD and Alpine's APKBUILD. See "pkgrel" in PKGBUILD(5) and APKBUILD(5).

import { assignments, upstreamVersion } from '../locators/assignments.ts';
import { matching, type NumberRules, without } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

const ARCH_RELEASE: NumberRules = {
  reader: 'makepkg',
  form: [matching(/^\d+(?:\.\d+)?$/, 'a pkgrel such as 3 or 3.1')],
  build: 'last part',
  isCounter: true,
};
const ALPINE_RELEASE: NumberRules = { ...ARCH_RELEASE, reader: 'abuild', form: [matching(/^\d+$/, 'a whole number')] };
/** A dash divides the version from the release in a package's name. */
const PKGVER: NumberRules = { reader: 'the package builder', form: [without(/[-:/\s]/, 'a pkgver with no dash')] };

const pkgrel = { setting: 'pkgrel', find: assignments('pkgrel', '=') };
const versions = assignments('pkgver', '=');
const textIn = upstreamVersion(versions);

export const pkgbuild: Ecosystem = {
  name: 'pkgbuild',
  presets: [
    { ...pkgrel, files: ['PKGBUILD'], rules: ARCH_RELEASE, restart: { at: '1', textIn } },
    { ...pkgrel, files: ['APKBUILD'], rules: ALPINE_RELEASE, restart: { at: '0', textIn } },
  ],
  alsoKeptIn: [{ files: ['PKGBUILD', 'APKBUILD'], find: versions, rules: PKGVER }],
};

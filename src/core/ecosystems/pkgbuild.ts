// Arch's PKGBUILD and Alpine's APKBUILD. See "pkgrel" in PKGBUILD(5) and APKBUILD(5).
import { assignments, upstreamVersion } from '../locators/assignments.ts';
import type { Ecosystem } from './ecosystem.ts';

const pkgrel = { setting: 'pkgrel', find: assignments('pkgrel', '=') };
const textIn = upstreamVersion(assignments('pkgver', '='));

export const pkgbuild: Ecosystem = {
  name: 'pkgbuild',
  presets: [
    { ...pkgrel, files: ['PKGBUILD'], restart: { at: '1', textIn } },
    { ...pkgrel, files: ['APKBUILD'], restart: { at: '0', textIn } },
  ],
};

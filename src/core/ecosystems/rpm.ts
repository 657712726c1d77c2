// An RPM spec file. Its Release is a number that macros and words may follow, as in `3%{?dist}`.

import { assignments, upstreamVersion } from '../locators/assignments.ts';
import type { Hit } from '../locators/types.ts';
import { matching, type NumberRules } from '../schemes/number-rules.ts';
import { compareText, orderByWords } from '../schemes/order.ts';
import type { Ecosystem } from './ecosystem.ts';

/** These sections hold free text or scripts. Tags follow again after a `%package` line. */
const SECTIONS = /^%(?:description|prep|build|install|check|files|changelog)\b.*?(?=^%package\b|(?!.))/gms;

function tag(name: string): (text: string) => Hit[] {
  const find = assignments(name, String.raw`[ \t]*:[ \t]*`, 'i');
  return (text) => find(text.replace(SECTIONS, (section) => '\n'.repeat(section.length)));
}

const releases = tag('Release');

/** A prerelease is written `0.3.beta`, and then its counter is the second number. */
function counterIn({ start, value }: Hit): Hit {
  const [, lead = '', counter = value] = /^(0\.(?=\d))?(\d+)/.exec(value) ?? [];
  return { start: start + lead.length, value: counter };
}

/** rpm's order is 1.0~rc1 < 1.0 < 1.0.a < 1.0.1. */
const compareWords = orderByWords((word) => (word === 'TILDE' ? -1 : 0.25), compareText);

/** Source: rpm's own answers to `rpm.vercmp` and `rpmspec --parse`. */
const RPM: NumberRules = {
  reader: 'rpm',
  form: [matching(/^[\w.+~^]+$/, 'letters, digits and dots, but no dash. A prerelease is written 1.2.3~rc1')],
  order: (a, b) => compareWords(a.replaceAll('~', '.TILDE.'), b.replaceAll('~', '.TILDE.')),
};

export const rpm: Ecosystem = {
  name: 'rpm',
  presets: [
    {
      files: ['*.spec'],
      // PyInstaller and Buildozer have .spec files too.
      isBroad: true,
      likely: /./,
      setting: 'Release',
      find: (text) => releases(text).map(counterIn),
      rules: { ...RPM, isCounter: true },
      restart: { at: '1', textIn: upstreamVersion(tag('Version')) },
      upstream: { setting: 'Version', find: tag('Version'), rules: RPM },
      hint: 'A Release of %autorelease counts by itself and needs no rule. For a macro of your own, point to its definition with match',
    },
  ],
};

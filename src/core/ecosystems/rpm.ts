// An RPM spec file. Its Release is a number that macros and words may follow, as in `3%{?dist}`.
import { assignments, upstreamVersion } from '../locators/assignments.ts';
import type { Hit } from '../locators/types.ts';
import type { Ecosystem } from './ecosystem.ts';

const tag = (name: string): ReturnType<typeof assignments> => assignments(name, String.raw`[ \t]*:[ \t]*`, 'i');
const releases = tag('Release');

/** A prerelease is written `0.3.beta`, and then its counter is the second number. */
function counterIn({ start, value }: Hit): Hit {
  const [, lead = '', counter = value] = /^(0\.(?=\d))?(\d+)/.exec(value) ?? [];
  return { start: start + lead.length, value: counter };
}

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
      restart: { at: '1', textIn: upstreamVersion(tag('Version')) },
      hint: 'A Release of %autorelease counts by itself and needs no rule. For a macro of your own, point to its definition with match',
    },
  ],
};

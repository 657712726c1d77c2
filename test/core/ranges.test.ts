import { expect, test } from 'vitest';
import { cargoAdmits, gemAdmits, helmAdmits, npmAdmits, pythonAdmits } from '../../src/core/dependents/range-rules.ts';
import { isForOlder, raiseRange } from '../../src/core/dependents/ranges.ts';

// A range, the new version, and the range under `needed` and under `all`.
test.each([
  ['1.4.0', '1.4.1', '1.4.1', '1.4.1'],
  ['=v1.4.0', '1.4.1+7', '=v1.4.1', '=v1.4.1'],
  ['^1.4.0', '1.5.0', '^1.4.0', '^1.5.0'],
  ['^0.4.0', '0.5.0', '^0.5.0', '^0.5.0'],
  ['^2.0.0', '1.5.0', '^1.5.0', '^1.5.0'],
  ['~1.4', '1.5.2', '~1.5', '~1.5'],
  ['^1', '2.0.0-rc.1', '^2.0.0-rc.1', '^2.0.0-rc.1'],
  ['^2.0.0-rc.1', '2.0.0', '^2.0.0-rc.1', '^2.0.0'],
  ['1.x', '2.3.0', '2.x', '2.x'],
  ['1.4.*', '1.5.0', '1.5.*', '1.5.*'],
  ['>=1.4.0', '2.0.0', '>=1.4.0', '>=2.0.0'],
  ['>1.0.0', '2.0.0', '>1.0.0', '>1.0.0'],
  ['>= 1.4.0 < 2', '2.0.0', '>= 2.0.0 < 3', '>= 2.0.0 < 3'],
  ['>=1.4.0 <1.5.0', '1.4.2', '>=1.4.0 <1.5.0', '>=1.4.2 <1.5.0'],
  ['>=1.4.0 <1.5.0-0', '2.0.0', '>=2.0.0 <2.1.0-0', '>=2.0.0 <2.1.0-0'],
  ['>=1.4.0 <2.0.0', '2.0.0-rc.0', '>=2.0.0-rc.0 <2.0.0', '>=2.0.0-rc.0 <2.0.0'],
  ['1.0.0 - 1.9.0', '2.0.0', '1.0.0 - 2.0.0', '1.0.0 - 2.0.0'],
  ['^1.0.0 || ^2.0.0', '2.1.0', '^1.0.0 || ^2.0.0', '^1.0.0 || ^2.0.0'],
  ['^1.0.0 || ^2.0.0', '3.0.0', '^1.0.0 || ^2.0.0 || ^3.0.0', '^1.0.0 || ^2.0.0 || ^3.0.0'],
  ['*', '2.0.0', '*', '*'],
  ['next2', '2.0.0', 'next2', 'next2'],
  ['github:a/b#v1.4.0', '2.0.0', 'github:a/b#v1.4.0', 'github:a/b#v1.4.0'],
])('%s for %s', (range, version, needed, all) => {
  expect(raiseRange(range, { version, all: false }, npmAdmits)).toBe(needed);
  expect(raiseRange(range, { version, all: true }, npmAdmits)).toBe(all);
  expect(raiseRange(all, { version, all: true }, npmAdmits)).toBe(all);
});

test('a range that cannot keep its form is refused', () => {
  expect(() => raiseRange('>1.0.0', { version: '2.0.0-rc.0', all: false }, npmAdmits)).toThrow(/Change it by hand/);
});

const RULES = { cargo: cargoAdmits, helm: helmAdmits, python: pythonAdmits, gem: gemAdmits };

// An ecosystem, a range, the new version, and what the range becomes. Without that, it admits the version and stays.
test.each([
  ['cargo', '1.2', '1.9.0'],
  ['cargo', '1.2.x', '1.3.0', '1.3.x'],
  ['cargo', '1.2.*', '1.2.9'],
  ['cargo', '1.0.0-next.1', '1.4.0'],
  ['cargo', '0.4, <0.4.5', '0.4.5', '0.4, <0.4.6'],
  ['cargo', '1.2', '1.3.0-rc.0', '1.3.0-rc.0'],
  ['helm', '>0.0.0-0', '1.3.0-rc.1'],
  ['helm', '>=1.0.0-0, <2.0.0', '1.5.0-rc.1'],
  ['helm', '~1.2-0', '1.2.5-rc.1'],
  ['helm', '*-0', '1.0.0-rc.1'],
  ['helm', '^1.0.0-0', '2.0.0-rc.1', '^2.0.0-rc.1'],
  ['helm', '^1.0.0', '1.1.0-rc.1', '^1.1.0-rc.1'],
  ['helm', '=>1.0 !=1.1.0 =<1.2', '1.3.0', '=>1.3 !=1.1.0 =<1.3'],
  ['helm', '1.2', '1.3', '1.3'],
  ['python', '==0.6.0', '0.6.1', '==0.6.1'],
  ['python', '==0.6', '0.6.0'],
  ['python', '== 0.6', '0.6.1', '== 0.6.1'],
  ['python', '==0.6.0', '0.6.0+local'],
  ['python', '==0.6.0', '0.6.0.post1', '==0.6.0.post1'],
  ['python', '===0.6.0', '0.7.0', '===0.7.0'],
  ['python', '==0.6.*', '0.6.9rc1'],
  ['python', '==0.6.*', '0.7.0', '==0.7.*'],
  ['python', '~=0.6', '0.9.0'],
  ['python', '~=0.6.0', '0.7.0', '~=0.7.0'],
  ['python', '~=0.6.0', '0.7', '~=0.7.0'],
  ['python', '~=0.6', '1.0.0rc1', '~=1.0rc1'],
  ['python', '>=0.6,<1', '0.7.0rc1'],
  ['python', '>=0.6,<1', '1.0.0rc1', '>=1.0.0rc1,<2'],
  ['python', '<0.7, >=0.6, !=0.6.3', '0.7.0', '<0.8, >=0.7, !=0.6.3'],
  ['python', '>=1!0.6,<1!0.7', '1!0.7.0', '>=1!0.7,<1!0.8'],
  ['gem', '~> 0.7', '0.9.0'],
  ['gem', '~> 0.7.2', '0.7.3.rc.1'],
  ['gem', '~> 0.7', '1.0.0.rc.1', '~> 1.0.rc.1'],
  ['gem', '< 1.0', '1.0.0.rc.1'],
  ['gem', '~> 0.7", ">= 0.7.1', '1.0.0', '~> 1.0", ">= 1.0.0'],
])('%s: %s for %s', (ecosystem, range, version, raised = range) => {
  expect(RULES[ecosystem](range, version)).toBe(raised === range);
  expect(raiseRange(range, { version, all: false }, RULES[ecosystem])).toBe(raised);
});

test.each([
  ['cargo', '*', '2.0.0-rc.0'],
  ['helm', '*', '2.0.0-rc.0'],
  ['helm', '>=1.0.0, !=1.2.0', '1.2.0'],
  ['python', '>=1,!=1.2.*', '1.2.0'],
  ['python', '>1.0', '1.0.post1'],
])('%s: %s cannot be made to admit %s', (ecosystem, range, version) => {
  expect(() => raiseRange(range, { version, all: false }, RULES[ecosystem])).toThrow(/Change it by hand/);
});

test.each([
  ['^0.9.0', '1.4.0', true],
  ['>=1.0.0 <1.4.0', '1.4.0', true],
  ['^1.4.0', '1.5.0-rc.0', false],
  ['^2.0.0', '1.4.0', false],
])('whether %s stands for a version before %s', (range, version, isOlder) => {
  expect(isForOlder(range, version, npmAdmits)).toBe(isOlder);
});

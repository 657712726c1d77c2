// A config's paths, as people on Windows and macOS write them.
import { expect, test } from 'vitest';
import { fromConfig } from '../../src/system/config-paths.ts';
import { sandbox } from '../support/index.ts';
import { posingAs, preload } from '../support/other-systems.ts';

test.each([
  ['src\\**', 'src/**'],
  ['src\\*.js', 'src/*.js'],
  ['!src\\gen\\', '!src/gen/'],
  ['app\\[id]\\page.js', 'app/[id]/page.js'],
  ['public\\{file}', 'public/{file}'],
  ['a/b\\c', 'a/b/c'],
])('%s is read as %s', (written, read) => expect(fromConfig(written, sandbox().cwd)).toBe(read));

test.each(['app/\\[id\\]/*.js', '\\{a\\}.txt', '**/*\\.js', 'd/back\\slash', 'a\\*b'])('%s stays', (written) => {
  expect(fromConfig(written, sandbox({ 'd/back\\slash': '', 'a*b': '' }).cwd)).toBe(written);
});

test('a rule with backslashes works on every system', () => {
  const box = sandbox({ 'a/N': '5\n' }).repo("{when: 'src\\**', files: 'a\\N'}").hook();
  expect(box.work('b').head('a/N')).toBe('6\n');
});

test('on macOS, a decomposed glob matches the composed names that git gives', () => {
  const box = sandbox().repo('{when: "src/cafe\u0301*", files: BUILD}').hook();
  box.git('config', 'core.precomposeUnicode', 'true');
  expect(preload(box, posingAs('darwin')).work('caf\u00e9').head('BUILD')).toBe('6\n');
});

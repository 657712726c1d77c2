import { expect, test } from 'vitest';
import { goTagWarning } from '../../src/release/go-tags.ts';

test.each([
  ['v1.9.0', { 'go.mod': 'x.example/kite' }, false],
  ['v2.0.0', { 'go.mod': 'x.example/kite' }, true],
  ['v2.0.0-rc.1', { 'go.mod': 'x.example/kite // v2' }, true],
  ['v2.1.0', { 'go.mod': '"x.example/kite/v2"' }, false],
  ['v3.0.0', { 'go.mod': 'x.example/kite/v2' }, true],
  ['v1.0.1', { 'go.mod': 'x.example/kite/v2' }, true],
  ['v2.0.0', { 'go.mod': 'x.example/kite', 'v2/go.mod': 'x.example/kite/v2' }, false],
  ['v3.0.0', { 'go.mod': 'gopkg.in/kite.v3' }, false],
  ['cli/v2.0.0', { 'go.mod': 'x.example/kite/v2', 'cli/go.mod': 'x.example/kite/cli' }, true],
  ['web@2.0.0', { 'go.mod': 'x.example/kite' }, false],
  ['v2.0.0', {}, false],
])('the tag %s with the modules %j gets a warning: %s', async (tag, modules, warns) => {
  const read = async (path) =>
    modules[path] && { path, text: `// A kite.\r\nmodule ${modules[path]}\r\n\r\ngo 1.21\r\n` };
  expect((await goTagWarning(tag, { read })) ?? '').toMatch(warns ? /go\.mod: Go will not accept/ : /^$/);
});

// What a release has stored must open in every later one. The fixtures were written by that release: never edit them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PROJECT, sandbox } from '../support/index.ts';

describe.each(['format-1'])('%s', (format) => {
  const stored = (name) => readFileSync(join(PROJECT, 'test/fixtures', format, name), 'utf8');

  function installed() {
    const box = sandbox({
      '.numbumprc': stored('config'),
      '.gitattributes': stored('attributes'),
      'app.txt': 'café n=9\n',
    }).repo();
    box
      .write('.git/hooks/pre-commit', stored('pre-commit'), 0o755)
      .git('config', 'merge.numbump.driver', stored('merge-driver'));
    return box;
  }

  test('the config, the hook and the merge driver work, and can be removed', () => {
    const box = installed();
    box.git('checkout', '-qb', 'topic');
    box.work('a').work('b').git('checkout', '-q', 'main');
    box.work('c').git('merge', '--no-edit', 'topic');
    expect(box.head('app.txt')).toBe('café n=12\n');
    box.numbump('uninstall');
    expect([box.has('.git/hooks/pre-commit'), box.has('.gitattributes')]).toEqual([false, false]);
  });

  test.each([
    ['last', 'undo'],
    ['pending', 'run'],
  ])('a journal left as "%s" is taken back by %s', (name, command) => {
    const box = installed().write('app.txt', 'café n=10\n').write(`.git/numbump/${name}`, stored('journal'));
    box.git('add', 'app.txt');
    box.numbump(command);
    expect(box.status()).toBe('');
  });
});

test('a journal of a later format is refused, not misread', () => {
  expect(sandbox().repo().write('.git/numbump/last', '{"format":2}\n').refusal('undo')).toMatch(/a later numbump/);
});

// What other systems and file systems do, brought about on this one.
import { describe, expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';
import { isOnPath } from '../support/tools.ts';

/** Runs some code in each Node process before numbump starts. */
function preload(box, code) {
  box.write('../preload.cjs', `const fs = require('fs');\n${code}`).env.NODE_OPTIONS =
    `--require ${box.path('../preload.cjs')}`;
  return box;
}
const posingAs = (platform) => `Object.defineProperty(process, 'platform', { value: '${platform}' });`;

describe.skipIf(!isOnPath('ps'))('where only ps tells the arguments', () => {
  test.each([
    [['-m', 'explain --amend here'], '7\n'],
    [['-m', 'a -- b', '--amend'], '6\n'],
    [['--amend', '--reset-author', '-m', 'a'], '6\n'],
    [['-m', 'a', '--amend', '--reset-author'], '6\n'],
  ])('git commit %j gives %j', (args, value) => {
    const box = preload(sandbox().repo().hook(), posingAs('darwin'));
    box.edit().commit('-a', '--date=2020-01-01T00:00Z');
    box.edit().git('-c', 'user.name=A B', 'commit', '-a', ...args);
    expect(box.head('BUILD')).toBe(value);
  });

  test.each([
    [['-m', 'not with -X theirs please'], 1],
    [['-X', 'theirs', '-m', 'a b'], 0],
  ])('git merge %j exits with %i', (args, status) => {
    const box = sandbox({ 'a.ini': 'n=1\nx=a\n' }).repo('{when: src, files: a.ini, key: n}');
    box.sh('numbump install; git add -A; git commit -qm install; git checkout -qb topic');
    box.write('a.ini', 'n=1\nx=b\n').work('b').git('checkout', '-q', 'main');
    box.write('a.ini', 'n=1\nx=c\n').work('c');
    expect(preload(box, posingAs('darwin')).try('git', ['merge', ...args, 'topic']).status).toBe(status);
  });
});

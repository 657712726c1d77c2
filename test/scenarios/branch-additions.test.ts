// What a branch adds was written for the numbers that the branch had. It must follow when the branches are joined.
import { describe, expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';
import { COMMIT, manifest } from '../support/workspaces.ts';

const WORKSPACE = { 'package.json': '{"workspaces":["p/*"]}\n', 'p/core/package.json': manifest('core', '1.0.0') };
const needing = (name, range) => manifest(name, '1.0.0', { dependencies: { core: range } });
const twice = (path) => `for _ in 1 2; do mkdir -p "$(dirname ${path})"; echo x >>${path}; ${COMMIT}; done`;

describe.each([
  'git merge -q --no-edit side',
  'git checkout -q side; git merge -q --no-edit main',
  'git checkout -q side; git rebase -q main',
  'git cherry-pick main..side',
])('%s', (join) => {
  /** The side branch adds files and then makes another commit, while `onMain` runs on main. */
  function joined(files, rule, added, onMain) {
    const box = sandbox(files).repo(rule);
    box.sh('numbump install; git add -A; git commit -qm install --no-verify; git checkout -qb side');
    for (const [path, text] of Object.entries(added)) box.write(path, text);
    box.sh(`${COMMIT}; echo x >notes; ${COMMIT}; git checkout -q main; ${onMain}; ${join}`);
    expect(box.status()).toBe('');
    return box;
  }

  test.each([
    ['main has bumped', {}, twice('p/core/src/a'), '1.0.2'],
    ['both sides have bumped', { 'p/core/src/b': '' }, twice('p/core/src/a'), '1.0.3'],
    ['main has released', {}, 'numbump set 2.0.0 --package core --commit', '2.0.0'],
  ])('a new requirement follows a package that %s', (_, more, onMain, version) => {
    const added = {
      ...more,
      'p/ui/package.json': needing('ui', '1.0.0'),
      'p/old/package.json': needing('old', '0.9.0'),
    };
    const box = joined(WORKSPACE, '{each: "p/*", when: src, files: package.json}', added, onMain);
    expect(box.head('p/ui/package.json')).toBe(needing('ui', version));
    expect(box.head('p/old/package.json')).toBe(needing('old', '0.9.0'));
  });

  test('a requirement that main has added on an older release stays', () => {
    const addOld = `mkdir p/old; echo '${needing('old', '1.0.1')}' >p/old/package.json; ${COMMIT}`;
    const rule = '{each: "p/*", when: src, files: package.json}';
    const box = joined(WORKSPACE, rule, { other: '' }, `${twice('p/core/src/a')}; ${addOld}`);
    expect(box.head('p/old/package.json').trim()).toBe(needing('old', '1.0.1').trim());
  });

  test.each(['', ', when: "*.js"'])('a new reference follows the others, in a rule with "%s"', (when) => {
    const files = { 'a.js': '', 'index.html': 'a.js?v=1\n' };
    const rule = `{files: "*.html", preset: cache-buster${when}}`;
    expect(joined(files, rule, { 'new.html': 'a.js?v=1\n' }, twice('a.js')).head('new.html')).toBe('a.js?v=3\n');
  });
});

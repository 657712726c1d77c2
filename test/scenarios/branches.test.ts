// `per: branch`, `branches`, `check` and `--base`.
import { expect, test } from 'vitest';
import { BINARY, sandbox } from '../support/index.ts';

const PER_BRANCH = '{when: "src/**", files: BUILD, per: branch}';

test('"per: branch" bumps once on a branch, and on every commit of the base', () => {
  const box = sandbox().repo(PER_BRANCH).hook().work('a').work('b');
  expect(box.head('BUILD')).toBe('7\n');
  box.git('checkout', '-qb', 'topic');
  box.work('c').work('d').edit().sh('numbump run; git commit -qam x');
  expect(box.head('BUILD')).toBe('8\n');
});

test("the base is origin's HEAD in a clone, or what the config names", () => {
  const box = sandbox().repo(PER_BRANCH);
  box.sh('git branch -m trunk; git clone -q . ../clone');
  box.cd('../clone').hook().work('a').work('b').git('checkout', '-qb', 'topic');
  expect(box.work('c').head('BUILD')).toBe('7\n');
  box.write('.numbumprc', `base: trunk\nrules: [${PER_BRANCH}]`);
  expect(box.work('d').work('e').head('BUILD')).toBe('8\n');
  box.cd('../work').sh('git checkout -qb topic');
  expect(box.edit().refusal('run')).toMatch(/Set "base"/);
});

test('a minor bump for the branch overtakes the patch bumps of its commits', () => {
  const box = sandbox({ V: '1.2.3' })
    .repo('{when: src, files: V}', '{when: api, files: V, bump: minor, per: branch}')
    .hook();
  box.git('checkout', '-qb', 'topic');
  box.work('a').work('b').edit('api/x').work('c');
  expect(box.head('V')).toBe('1.3.0');
  expect(box.edit('api/x').work('d').head('V')).toBe('1.3.1');
});

test('"branches" takes globs', () => {
  const box = sandbox().repo('{when: src, files: BUILD, branches: [main, "release/*"]}').hook();
  const values = ['topic', 'release/1'].map((name) => box.git('checkout', '-qb', name) + box.work(name).head('BUILD'));
  expect(values).toEqual(['5\n', '6\n']);
});

test('check --base catches a missing bump and a number taken twice, and run --base fixes both', () => {
  const box = sandbox().repo();
  const check = () => box.attempt('check', '--base', 'main');
  box.git('checkout', '-qb', 'topic');
  expect(check().status).toBe(0);
  box.work('a');
  expect([box.attempt('check').status, check().status]).toEqual([0, 1]);
  expect(check().stdout).toContain('numbump run --base main');
  box.hook().sh('numbump run --base main; git commit -qm x; git checkout -q main');
  box.work('b').work('c').git('checkout', '-q', 'topic');
  expect(JSON.parse(box.attempt('check', '--base', 'main', '--json').stdout)).toMatchObject({
    ok: false,
    changes: [{ from: '6', to: '8' }],
  });
  box.sh('numbump run --base main; numbump run --base main; git commit -qm x');
  expect([box.head('BUILD'), check().status]).toEqual(['8\n', 0]);
});

test('on a detached HEAD, check takes the branch from CI or says what it skipped', () => {
  const box = sandbox().repo('{when: src, files: BUILD, branches: topic}');
  box.git('checkout', '-q', '--detach');
  expect(box.work('a').attempt('check', '--base', 'main')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('not checked'),
  });
  expect(box.try(BINARY, ['check', '--base', 'main'], { env: { GITHUB_HEAD_REF: 'topic' } }).status).toBe(1);
});

test('under GitHub Actions, check annotates the line', () => {
  const box = sandbox({ 'a,b:%': '1' }).repo('{when: src, files: "a,b:%"}').edit();
  expect(box.try(BINARY, ['check'], { env: { GITHUB_ACTIONS: 'true' } }).stdout).toContain(
    '::error file=a%2Cb%3A%25,line=1,title=numbump::1 should be 2',
  );
});

test('a shallow clone is told how to fetch what it lacks', () => {
  const box = sandbox().repo();
  box.git('checkout', '-qb', 'topic');
  box.work('a').work('b').sh('git clone -q --depth 1 --no-single-branch "file://$PWD" ../shallow');
  expect(box.cd('../shallow').refusal('check', '--base', 'origin/main')).toMatch(/git fetch --unshallow/);
  expect(box.refusal('check', '--base', 'gone')).toMatch(/git fetch origin gone/);
});

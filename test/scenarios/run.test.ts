// `numbump run` in both forms, and the command line around it.
import { lstatSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BINARY, COUNTER, onLinux, sandbox } from '../support/index.ts';

test('a run bumps once, stages only the number, and says so', () => {
  const box = sandbox().repo('{name: build, when: "src/**", files: BUILD}').edit('src/untracked');
  expect(box.cd('src').numbump('run')).toBe('BUILD:1  5 → 6  (build)\n');
  expect(box.cd('..').numbump('run', '--json')).toBe('{"changes":[]}\n');
  expect(box.status()).toBe('M  BUILD\n?? src/untracked\n');
});

test('ignored files do not count', () => {
  const box = sandbox({ '.gitignore': '*.o' }).repo().edit('src/a.o');
  expect([box.numbump('run'), box.status()]).toEqual(['', '']);
});

test('--no-stage, --rule, --bump and --force', () => {
  const box = sandbox({ V: '1.2.3' }).repo(COUNTER, '{name: v, when: "src/**", files: V}').edit();
  const values = () => [box.read('BUILD'), box.read('V'), box.staged('V')];
  box.numbump('run', '--rule', 'v', '--no-stage');
  expect(values()).toEqual(['5\n', '1.2.4', '1.2.3']);
  box.numbump('run', '--rule', 'v', '--bump', 'minor');
  expect(values()).toEqual(['5\n', '1.3.0', '1.3.0']);
  box.numbump('run', '--force');
  expect(values()).toEqual(['6\n', '1.3.1', '1.3.1']);
});

test('modes and "stage: false"', () => {
  const config = 'stage: false\nrules: [{when: src, files: BUILD, modes: run}, {when: src, files: N, modes: [hook]}]';
  const box = sandbox({ N: '1', '.numbumprc': config }).repo().hook().edit();
  box.numbump('run');
  expect(box.status()).toBe(' M BUILD\n M src/a.txt\n');
  box.commit('src');
  expect([box.head('BUILD'), box.head('N')]).toEqual(['5\n', '2']);
});

test('a rule that triggers itself cannot hide a misspelt name', () => {
  expect(sandbox().repo('{files: BULID}').refusal('run')).toMatch(/BULID: no such file/);
});

test('runs at once take turns', async () => {
  const box = sandbox().repo();
  const runs = Array.from({ length: 6 }, () => box.start(BINARY, ['run', '--force']).exited);
  expect(await Promise.all(runs)).toEqual([0, 0, 0, 0, 0, 0]);
  expect([box.read('BUILD'), box.staged('BUILD')]).toEqual(['11\n', '11\n']);
});

test.each([
  ['CRLF and no last line end', 'a.txt', 'x\r\nn 1', []],
  ['a BOM and a code page', 'a b.txt', '\xef\xbb\xbfn 9\ncaf\xe9\n', []],
  ['many hunks', 'é\t"a".txt', `1\n${'x\n'.repeat(6)}2\n3\n${'x\n'.repeat(7)}4\n`, []],
  ['new lines', 'sub/a.txt', 'a\nb 1\nc\nd 2\ne\n', ['--all', '--to', '"$n\\n"']],
])('git apply takes the dry run of a file with %s', (_, name, text, flags) => {
  const box = sandbox({ [name]: Buffer.from(text, 'latin1'), copy: Buffer.from(text, 'latin1') });
  const patch = box.must(BINARY, ['run', name, '-n', ...flags], { encoding: 'buffer' });
  expect(box.read(name, 'latin1')).toBe(text);
  box.must('git', ['apply'], { input: patch });
  box.numbump('run', 'copy', ...flags);
  expect(box.read(name, 'latin1')).toBe(box.read('copy', 'latin1'));
});

test('a dry run from a subfolder applies there, writes nothing, and shows UTF-16 decoded', () => {
  const box = sandbox({ 'sub/n': '1\n', wide: Buffer.from('\ufeffé 1\n', 'utf16le') }).repo();
  expect(box.numbump('run', 'wide', '-n')).toContain('-é 1\n+é 2\n');
  expect(box.has('.git/numbump')).toBe(false);
  box.sh('cd sub; numbump run n -n | git apply');
  expect(box.read('sub/n')).toBe('2\n');
});

test('globs skip what holds no hit, and a file reached twice is bumped once', () => {
  const box = sandbox({
    'a/1.txt': 'n 1',
    'a/b/2.txt': 'n 1',
    'a/none.txt': 'x',
    'a/bin.txt': '\0 1',
    'a/node_modules/3.txt': 'n 1',
    'a/[x].txt': 'n 1',
  });
  expect(box.numbump('run', 'a/1.txt', 'a/**/*.txt', '--print')).toBe('2\n2\n2\n');
  expect(box.numbump('run', 'a/[x].txt', '--print')).toBe('3\n');
  expect(box.read('a/node_modules/3.txt')).toBe('n 1');
});

test('a link is written through, and the mode is kept', () => {
  const box = sandbox().write('real', 'n 1', 0o751);
  symlinkSync('real', box.path('link'));
  box.numbump('run', 'link');
  expect([
    box.read('real'),
    lstatSync(box.path('link')).isSymbolicLink(),
    statSync(box.path('real')).mode & 0o777,
  ]).toEqual(['n 2', true, 0o751]);
});

test('a one-off run needs no git, even inside a repository', () => {
  const box = sandbox().repo();
  box.must(process.execPath, [BINARY, 'run', 'BUILD'], { env: { PATH: '' } });
  expect(box.status()).toBe(' M BUILD\n');
});

test('--stage stages the numbers and nothing else', () => {
  const box = sandbox({ a: 'n 1\n' }).repo().write('a', 'new 7\nn 1\n').write('untracked', '1');
  box.numbump('run', 'a', '--stage');
  expect([box.read('a'), box.staged('a')]).toEqual(['new 8\nn 2\n', 'n 2\n']);
  expect(box.refusal('run', 'untracked', '--stage')).toMatch(/git add/);
});

test('pipes', () => {
  const box = sandbox();
  expect(box.sh('echo "a 1 b 2" | numbump run - --by -2')).toBe('a -1 b 0\n');
  expect(box.sh(`echo '{"a":1,"b":1}' | numbump run - --key b; echo "b: 4" | numbump run - --key b --print`)).toBe(
    '{"a":1,"b":2}\n5\n',
  );
});

test('a long list becomes a count, but JSON has it all, and a closed pipe ends quietly', () => {
  const box = sandbox({ a: '1\n'.repeat(100_000) });
  expect(box.numbump('run', 'a')).toBe('a  100,000 values changed\n');
  const { changes } = JSON.parse(box.numbump('run', 'a', '--json'));
  expect([changes.length, changes.at(-1)]).toEqual([
    100_000,
    { rule: 'all', file: 'a', line: 100_000, from: '2', to: '3' },
  ]);
  expect(box.sh('{ numbump run a --print 2>&1; echo "exit $?" >code; } | head -n 1; cat code')).toBe('4\nexit 0\n');
});

test.each([
  ['rnu', /Did you mean "run"/],
  ['run a --dryrun', /Did you mean "--dry-run"/],
  ['run a --preset carg', /Did you mean "cargo"/],
  ['run --rule biuld', /Did you mean "build"/],
  ['watch stpo', /Did you mean "stop"/],
  ['run a --key', /needs a value/],
  ['run a --key --json', /needs a value/],
  ['run a --by minor', /needs a number/],
  ['run a --force', /config's rules/],
  ['run --all', /needs a file/],
  ['check --force', /not a flag of "check"/],
  ['run a gone', /gone: no such file/],
  ['run a src', /src: this is a folder/],
  ['run a *.gone', /no file matches/],
  ['run a bin', /bin: this is a binary file/],
  ['run a -', /standard input/],
])('numbump %s is refused, and nothing is written', (command, message) => {
  const box = sandbox({ a: 'n 1', bin: '\0 1' }).repo('{name: build, files: BUILD}');
  expect(box.refusal(...command.split(' '))).toMatch(message);
  expect(box.status()).toBe('');
});

test('help has examples, and the version is plain', () => {
  const box = sandbox();
  expect(box.numbump('run', '--help')).toMatch(/--dry-run[\s\S]*Examples:\n {2}numbump run/);
  expect(box.numbump('--version')).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test.runIf(onLinux)('a terminal gets colour unless NO_COLOR is set, and never a control character from a file', () => {
  const box = sandbox({ 'a\x1b[2J': 'v1.9 \x07\n' });
  const onTerminal = (flags, env) =>
    box.must('script', ['-qec', `numbump run a* --match 'v(\\S+)' ${flags}`, '/dev/null'], {
      env: { TERM: 'xterm', ...env },
    });
  expect(onTerminal('')).toContain('1.\x1b[1m\x1b[32m10');
  const diff = onTerminal('-n', { NO_COLOR: '1' });
  expect(diff).toContain('+v1.11 \\x07');
  expect(diff).not.toContain('\x1b');
});

test('a damaged code cache is passed over', () => {
  const box = sandbox().withOwnCache().repo().hook();
  box.work('b').sh('for cache in "$HOME"/.cache/numbump/*; do test -s "$cache"; truncate -s 999 "$cache"; done');
  expect(box.work('c').head('BUILD')).toBe('7\n');
});

test('a large file is streamed, with the same result, errors and undo as a small one', () => {
  const lines = (n, tail = '') =>
    Buffer.from(`\xef\xbb\xbf${`${'word '.repeat(40)}${n}\n`.repeat(30_000)}${tail}`, 'latin1');
  const box = sandbox({ big: lines(9, 'caf\xe9-9 1.5'), bad: lines(9, 'app-1'), bin: lines(9, '\0') }).repo();
  const { changes } = JSON.parse(box.numbump('run', 'big', '--json'));
  expect([changes.at(-1), box.read('big', null).equals(lines(10, 'caf\xe9-10 2.5'))]).toEqual([
    { rule: 'all', file: 'big', line: 30_001, from: '1.5', to: '2.5' },
    true,
  ]);
  expect(box.refusal('run', 'big', 'bad', '--by', '-2')).toMatch(/bad:30001: .*would not read back/);
  expect(box.refusal('run', 'bin')).toMatch(/binary/);
  box.numbump('undo');
  expect([box.status(), readdirSync(box.path('.git/numbump'))]).toEqual(['', ['last']]);
});

test('two flags that contradict each other are named as flags', () => {
  const refusal = sandbox({ a: '1' }).refusal('run', 'a', '--key', 'n', '--match', 'n');
  expect(refusal).toBe('numbump: --key and --match both say how the number is found. Keep one\n');
});

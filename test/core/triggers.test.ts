// Values with triggers of their own, on files in memory. What they do with git is in scenarios/triggers.test.ts.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { planFiles, run } from '../support/planning.ts';

const SITE = { files: '**/*.{html,js,css}', preset: 'cache-buster' };
const zone = (serial, more = '') => `$TTL 300\n@ IN SOA ns1 admin ( ${serial} 7200 900 1209600 300 )\n${more}`;

/** The files that a run edits after these changes. A second run must find nothing left to do. */
async function edits(rules, base, changes) {
  const files = Object.fromEntries(Object.entries({ ...base, ...changes }).filter(([, text]) => text !== undefined));
  const { edited } = await planFiles(rules, base, files);
  expect((await planFiles(rules, base, { ...files, ...edited })).edited).toEqual({});
  return edited;
}

describe('references', () => {
  test('each goes up with the nearest file of its name, and with nothing else', async () => {
    const base = {
      'app.js': '',
      'docs/app.js': '',
      'my logo.png': '',
      'index.html': 'app.js?v=1 "//cdn.example.invalid/app.js?v=1" gone.js?v=1 ../../app.js?v=1 my%20logo.png?v=1',
      'docs/deep/a.html': '"/app.js?v=4" "../../app.js?v=1.5"',
    };
    expect(await edits([SITE], base, { 'docs/app.js': 'x', 'index.html': `${base['index.html']}\n` })).toEqual({
      'docs/deep/a.html': '"/app.js?v=5" "../../app.js?v=1.5"',
    });
    expect(await edits([SITE], base, { 'app.js': 'x', 'my logo.png': 'x' })).toEqual({
      'index.html': 'app.js?v=1.6 "//cdn.example.invalid/app.js?v=1" gone.js?v=1 ../../app.js?v=1 my%20logo.png?v=2',
      'docs/deep/a.html': '"/app.js?v=4" "../../app.js?v=1.6"',
    });
  });

  const PAGES = { 'app.js': '', 'a.html': 'app.js?v=7', 'b.html': 'app.js?v=3' };
  test.each([
    ['a new one', { 'c.html': 'app.js?v=1' }, 8],
    ['one that was typed', { 'b.html': 'app.js?v=20' }, 20],
    ['the highest one removed', { 'a.html': undefined }, 8],
    ['all of them new', { 'a.html': undefined, 'b.html': 'none', 'c.html': 'a new page with app.js?v=7 in it' }, 8],
  ])('all end at one value, with %s', async (_, changes, expected) => {
    const files = { ...PAGES, ...changes };
    const after = { ...files, ...(await edits([SITE], PAGES, { ...changes, 'app.js': 'x' })) };
    const values = Object.values(after).flatMap((text) => text?.match(/(?<=v=)\d+/) ?? []);
    expect(new Set(values)).toEqual(new Set([String(expected)]));
  });

  test('two that change places keep their own numbers', async () => {
    const base = { 'a.js': '', 'b.js': '', 'i.html': '<s src="a.js?v=3">\n<s src="b.js?v=4">\n' };
    const changes = { 'b.js': 'x', 'i.html': '<t src="b.js?v=4">\n<t src="a.js?v=3">\n' };
    expect(await edits([SITE], base, changes)).toEqual({ 'i.html': '<t src="b.js?v=5">\n<t src="a.js?v=3">\n' });
  });

  test('{file} says where the files are, and an exclusion holds', async () => {
    const rule = { ...SITE, when: ['public/{file}', '!public/vendor/**'] };
    const base = {
      'a.js': '',
      'public/a.js': '',
      'public/vendor/b.js': '',
      'public/css/s.css': 'url(../a.js?v=1)',
      'views/i.html': '/a.js?v=1 vendor/b.js?v=1',
    };
    expect(await edits([rule], base, { 'a.js': 'x', 'public/vendor/b.js': 'x' })).toEqual({});
    expect(await edits([rule], base, { 'public/a.js': 'x' })).toEqual({
      'public/css/s.css': 'url(../a.js?v=2)',
      'views/i.html': '/a.js?v=2 vendor/b.js?v=1',
    });
  });

  test('under an ordinary "when" they all move, also those to a built file', async () => {
    const base = { 'i.html': 'dist/a.js?v=1 b.css?v=5 https://x.example.invalid/c.js?v=1' };
    expect(await edits([{ ...SITE, when: 'src' }], base, { 'src/a': '' })).toEqual({
      'i.html': 'dist/a.js?v=2 b.css?v=6 https://x.example.invalid/c.js?v=1',
    });
  });

  test("another rule's number in an asset counts only under cascade", async () => {
    const base = { 'app.js': 'build(5)', 'i.html': 'app.js?v=1' };
    const build = { when: 'src', files: 'app.js', match: 'build\\((\\d+)' };
    expect(await edits([SITE, build], base, { 'src/a': '' })).toEqual({ 'app.js': 'build(6)' });
    expect((await edits([{ ...SITE, cascade: true }, build], base, { 'src/a': '' }))['i.html']).toBe('app.js?v=2');
  });
});

describe('zones', () => {
  test('a serial follows what its zone takes in, at any depth and by any spelling of the path', async () => {
    const base = {
      'zones/a.example': zone(1, '$INCLUDE /etc/bind/parts/mail.inc\n'),
      'zones/b.example': zone(1, '$INCLUDE ../../outside\n'),
      'parts/mail.inc': '$INCLUDE "dkim.inc"\n',
      'parts/dkim.inc': '$INCLUDE mail.inc\n',
    };
    expect(await edits([{ files: 'zones/*' }], base, { 'parts/dkim.inc': 'x' })).toEqual({
      'zones/a.example': base['zones/a.example'].replace('( 1', '( 2'),
    });
  });

  test.each([
    '@ IN DNSKEY 257 3 13 AwEAAa==',
    '@ 300 IN DNSKEY 257 3 13 ( ; a key (KSK)\n  AwEAAa\n  bb== )',
    '@ TXT "a (" ; (\n_443._tcp TLSA 3 1 1 ab\n@ CLASS1 TYPE65280 \\# 0',
  ])('a zone may begin with other records: %s', async (records) => {
    const text = (serial, more) => `${records}\n${zone(serial, more)}`;
    expect(await edits([{ files: 'z/*' }], { 'z/a': text(1) }, { 'z/a': text(1, '; x') })).toEqual({
      'z/a': text(2, '; x'),
    });
  });

  test.each([{}, { 'mail.inc': '' }])('deleting an included file is a change to the zone', async (others) => {
    const base = { 'z/a.zone': zone(1, '$INCLUDE mail.inc\n'), 'z/mail.inc': '', ...others };
    expect(await edits([{ files: 'z/*.zone' }], base, { 'z/mail.inc': undefined })).toEqual({
      'z/a.zone': zone(2, '$INCLUDE mail.inc\n'),
    });
  });

  test('a serial in an included file follows the zones that take it in', async () => {
    const base = { 'a.zone': '$INCLUDE soa.zone\n', 'soa.zone': zone(1) };
    expect(await edits([{ files: '*.zone' }], base, { 'a.zone': '$INCLUDE soa.zone\nwww A 192.0.2.1\n' })).toEqual({
      'soa.zone': zone(2),
    });
  });
});

test('a new place moves along only where all the old ones held its number', async () => {
  const rules = [{ when: 'src', files: '*.txt' }];
  const changes = { 'src/a': '', 'new.txt': '7', 'other.txt': '3' };
  expect(await edits(rules, { 'a.txt': '7' }, changes)).toEqual({ 'a.txt': '8', 'new.txt': '8' });
  expect(await edits(rules, { 'a.txt': '7', 'b.txt': '3' }, changes)).toEqual({ 'a.txt': '8', 'b.txt': '4' });
});

describe('cascade', () => {
  test("a rule follows another's number in its own file, but no other change there", async () => {
    const rules = [
      { when: 'templates', files: 'Chart.yaml', cascade: true },
      { when: 'app', files: 'Chart.yaml', key: 'appVersion', bump: 'minor' },
    ];
    const base = { 'Chart.yaml': 'version: 1.0.0\nappVersion: 2.0.0\n' };
    expect(await edits(rules, base, { 'app/a': '' })).toEqual({ 'Chart.yaml': 'version: 1.0.1\nappVersion: 2.1.0\n' });
    expect(await edits(rules, base, { 'Chart.yaml': `${base['Chart.yaml']}name: x\n` })).toEqual({});
  });

  test('a rule does not follow its own value where another rule has that too', async () => {
    const rules = [
      { when: 'a', files: 'V', bump: 'patch' },
      { when: 'b', files: 'V', bump: 'major', cascade: true },
    ];
    expect(await edits(rules, { V: '1.0.0' }, { a: '' })).toEqual({ V: '1.0.1' });
  });

  test('in any order of rules and through any circle, just the values that a change reaches move, and once', async () => {
    const SIZE = 5;
    const node = fc.record({ watches: fc.uniqueArray(fc.nat(SIZE - 1)), cascade: fc.boolean(), changed: fc.boolean() });
    const order = fc.shuffledSubarray([...Array(SIZE).keys()], { minLength: SIZE });
    await fc.assert(
      fc.asyncProperty(fc.array(node, { minLength: SIZE, maxLength: SIZE }), order, async (nodes, indexes) => {
        const rules = indexes.map((at) => ({
          when: [`src${at}`, ...nodes[at].watches.map((other) => `N${other}`)],
          files: `N${at}`,
          cascade: nodes[at].cascade,
        }));
        const due = new Set(nodes.flatMap(({ changed }, at) => (changed ? [at] : [])));
        for (const moved of due)
          for (const [at, { cascade, watches }] of nodes.entries()) if (cascade && watches.includes(moved)) due.add(at);
        const base = Object.fromEntries(nodes.map((_, at) => [`N${at}`, '1']));
        const changes = Object.fromEntries(nodes.flatMap(({ changed }, at) => (changed ? [[`src${at}`, '']] : [])));
        expect(await edits(rules, base, changes)).toEqual(Object.fromEntries([...due].map((at) => [`N${at}`, '2'])));
      }),
      { numRuns: Number(process.env.RUNS ?? 40) },
    );
  });

  test('through any circle of references, just those to a file that has changed move, and once', async () => {
    const SIZE = 5;
    const script = fc.record({ imports: fc.uniqueArray(fc.nat(SIZE - 1)), changed: fc.boolean() });
    await fc.assert(
      fc.asyncProperty(fc.array(script, { minLength: SIZE, maxLength: SIZE }), async (scripts) => {
        const filesWith = (moved, mark) =>
          Object.fromEntries(
            scripts.map(({ imports, changed }, at) => [
              `s${at}.js`,
              `${changed ? mark : ''}\n${imports.map((to) => `import "./s${to}.js?v=${moved.has(to) ? 2 : 1}"\n`).join('')}`,
            ]),
          );
        const changed = new Set(scripts.flatMap((one, at) => (one.changed ? [at] : [])));
        for (const to of changed)
          for (const [at, { imports }] of scripts.entries()) if (imports.includes(to)) changed.add(at);
        const after = await run([SITE], filesWith(new Set(), ''), filesWith(new Set(), 'edit'));
        expect(after).toEqual(filesWith(changed, 'edit'));
      }),
      { numRuns: Number(process.env.RUNS ?? 40) },
    );
  });
});

describe('restart', () => {
  const recipe = (version, release) => `pkgver=${version}\npkgrel=${release}\n`;
  test.each([
    ['untouched', 3, 1],
    ['bumped already', 4, 1],
    ['set by hand', 7, 7],
  ])('a counter that is %s, even where "when" does not watch its file', async (_, held, expected) => {
    const after = await run(
      [{ when: '*.patch', files: 'PKGBUILD' }],
      { PKGBUILD: recipe('1.0', 3) },
      { PKGBUILD: recipe('1.1', held) },
    );
    expect(after.PKGBUILD).toBe(recipe('1.1', expected));
  });

  test('a locator that finds nothing is warned of', async () => {
    const rules = [{ when: 'src', files: 'N', restart: { at: 1, match: 'version=(.+)' } }];
    expect((await planFiles(rules, { N: '3' }, { N: '3', src: '' })).warnings).toEqual([
      expect.stringContaining('never restarts'),
    ]);
  });

  test('Alpine starts at 0', async () => {
    const edited = await edits([{ files: 'APKBUILD' }], { APKBUILD: recipe('1.0', 3) }, { APKBUILD: recipe('1.1', 3) });
    expect(edited).toEqual({ APKBUILD: recipe('1.1', 0) });
  });

  test('an upstream version that another rule writes restarts the counter and its copy', async () => {
    const rules = [
      { when: '**', files: 'PKGBUILD', sync: [{ files: '.SRCINFO', match: 'pkgrel = (\\d+)' }] },
      { when: 'src', files: 'VERSION', sync: [{ files: 'PKGBUILD', match: 'pkgver=(.+)' }] },
    ];
    const base = { VERSION: '1.0.0', PKGBUILD: recipe('1.0.0', 3), '.SRCINFO': 'pkgrel = 3\n' };
    expect(await edits(rules, base, { 'src/a': '' })).toEqual({
      VERSION: '1.0.1',
      PKGBUILD: recipe('1.0.1', 1),
      '.SRCINFO': 'pkgrel = 1\n',
    });
  });
});

describe('copies under "each"', () => {
  const PACKAGES = {
    'p/a/meta.json': '{"name":"@x/a.b]","version":"1.0.0"}',
    'p/c/meta.json': '{"name":"@x/aab]","version":"1.0.0"}',
  };
  const ruleWith = (copy) => [{ each: 'p/*', when: 'src', files: 'meta.json', key: 'version', sync: [copy] }];
  const catalog = (version) =>
    `{"list":[{"name":"@x/a.b]","version":"${version}"},{"name":"@x/aab]","version":"1.0.0"}]}`;

  test.each([{ key: 'list[name={name}].version' }, { match: '"{name}","version":"([\\d.]+)' }])(
    '%j takes the name as plain text',
    async (locator) => {
      const rules = ruleWith({ files: '../../all.json', ...locator });
      const edited = await edits(rules, { ...PACKAGES, 'all.json': catalog('1.0.0') }, { 'p/a/src/x': '' });
      expect(edited['all.json']).toBe(catalog('1.0.1'));
    },
  );

  test("a bare copy is refused if it could be another package's, unless both move alike", async () => {
    const [rules, base] = [ruleWith('../../all.json'), { ...PACKAGES, 'all.json': catalog('1.0.0') }];
    await expect(edits(rules, base, { 'p/a/src/x': '' })).rejects.toThrow(
      /all\.json:1: p\/a and p\/c both had 1\.0\.0/,
    );
    expect((await edits(rules, base, { 'p/a/src/x': '', 'p/c/src/x': '' }))['all.json']).not.toContain('1.0.0');
  });

  test('a copy that is not found is warned of', async () => {
    const { warnings } = await planFiles(ruleWith('README.md'), PACKAGES, { ...PACKAGES, 'p/a/src/x': '' });
    expect(warnings).toEqual([expect.stringMatching(/p\/a was not updated.*README\.md/)]);
  });
});

test('a changed file that has lost its number is warned of, and one that never had any is not', async () => {
  const base = { 'z/a.example': zone(1), 'z/notes': 'a' };
  const { warnings } = await planFiles([{ files: 'z/*' }], base, {
    'z/a.example': 'www A 192.0.2.1\n',
    'z/notes': 'b',
  });
  expect(warnings).toEqual([expect.stringMatching(/^z\/a\.example had a number/)]);
});

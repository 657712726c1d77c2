import { expect, test } from 'vitest';
import { bumpText, sides } from '../support/index.ts';

test.each([
  ['a.json', 'v', '{"d":{"v":1}, /* "v": 1 */ "v" : «1→2», // é\n}'],
  ['a.json', 'packages[""].version', '{"packages":{"":{"version":"«1.0.0→1.0.1»"},"a":{"version":"1.0.0"}}}'],
  ['a.json', 'a.b[1].c', '{"a":{"b":[{"c":1},{"c":«1→2»}]}}'],
  ['a.json', '[*].n', '[{"n":«1→2»},{"m":1},{"n":«5→6»}]'],
  ['a.json', 'a["b.c"]', '{"a":{"b.c":«9→10»,"b":{"c":1}}}'],
  ['a.yaml', 'a.v', "a:\n  v: '«1.4.0→1.4.1»' # 1.4.0\nv: 1.4.0\n"],
  ['a.yml', 'v', 'v: &x «1.8→1.9»\nw: *x\n---\nv: !!str «007→008»\n'],
  ['a.yaml', 'v', 'v: |-\n  «3→4»\nw: 3\n'],
  ['a.yaml', 'deps[name=b].version', 'deps:\r  - {name: a, version: 1}\r  - name: b\r    version: «1→2»\r'],
  ['a.toml', 'p[name=b].v', '[[p]]\nname="a"\nv=1\n[[p]]\nname="b"\nv=«1→2» # 😀\n'],
  ['a.toml', 'a.b.c', 's = """\n[a]\nb.c = 1\n"""\n"é" = "😀"\n[a]\nb = { c = \'«1.0→1.1»\' }\n'],
  ['a.toml', 'n', 'n = «1_999→2_000»\r\n'],
  [
    'a.xml',
    'p.v',
    '\n<?xml version="1.0"?><p><!-- <v>1</v> --><d><v>1</v></d><v>\r\n «1→2» <!-- 1 --></v><v><![CDATA[«4→5»]]></v></p>',
  ],
  ['a.xml', 'p.v[1]', '<p>😀<v>1</v><v>«1→2»</v></p>'],
  ['a.xml', 'm.@a:code', "<m x=\"a:code='1'\" a:code = '«1→2»'\r\n/>"],
  [
    'a.csproj',
    'P.G.R[@Include=x.y].@Version',
    '<P><G><R Include="x" Version="1"/></G><G><R Include="x.y" Version="«1→2»"/></G></P>',
  ],
  [
    'pom.xml',
    'project.properties.spring.version',
    '<project><properties><spring.version>«6→7»</spring.version></properties></project>',
  ],
  ['a.xml', 'p.v', '<!DOCTYPE p [<!ENTITY e SYSTEM "x">]><p><d>&e;</d><v>«1→2»</v></p>'],
  [
    'a.plist',
    'A[1].N',
    '<plist><dict><key>N</key><integer>1</integer><key>A</key><array><true/><dict><key>N</key><integer>«1→2»</integer></dict></array></dict></plist>',
  ],
  ['a.ini', 'tool.x.n', 'n=1\n[tool.x]\n; n=1\nlist =\n  n = 1\nN : «1→2» ; 1\n[y]\nn=1'],
  ['a.ini', 's.n', '[s]\n\tm = 1\n\t\tn = "«1→2»"\n'],
  ['a.properties', 'a.b[0]', '# a.b[0]=1\nx=y\\\n  a.b[0]=1\na.b[0] : «1→2»\n'],
  ['a.properties', 'n', 'n = \\\n   «1→2»\n'],
  ['.env.local', 'N', '# N=1\nKEY="a\nN=1\n"\nexport N="«7→8»" # 7\nNN=7\n'],
  ['a.properties', 'n', 'n=«41→42» # since 2024'],
  ['a.ini', 'n', 'n=«41→42»;since 2024'],
  ['.env', 'N', 'N=«41→42»#since 2024'],
  ['setup.cfg', 'm.v', '[m]\nd = a tool\n  v = 7\n  [see docs\nv = «1→2»'],
  ['prod.env', 'N', 'N=«7→8» # 7\r\n'],
])('%s, key %s', async (name, key, template) => {
  const [before, after] = sides(template);
  expect(await bumpText(name, before, { key })).toBe(after);
});

const deep = (open, close) => open.repeat(5000) + close.repeat(5000);

test.each([
  ['a.json', 'v', '{\n"v": 1\n"w": 2}', /^a\.json:3: invalid JSON: comma expected/],
  ['a.yaml', 'v', 'v: 1\nw: [\n', /^a\.yaml:\d: invalid YAML/],
  ['a.toml', 'v', 'v = 1\nv = 2\n', /^a\.toml:2: invalid TOML/],
  ['a.xml', 'p', '<p>\n<q></p>', /^a\.xml:2: invalid XML/],
  ['a.plist', 'k', '<plist><dict>\n<string>1</string></dict></plist>', /^a\.plist:2: invalid plist/],
  ['a.ini', 'k', 'k=1\n[s\n', /^a\.ini:2: invalid INI/],
  ['a.json', 'app.verison', '{"app":{"name":1,"version":1}}', /Nearest keys: version, name/],
  ['a.toml', 'p[name=c].v', '[[p]]\nname="a"\n', /Nearest values of name: a/],
  ['a.json', 'a.v', '{"a":[{"v":1}]}', /goes through a list/],
  ['a.json', 'a', '{"a":{"v":1}}', /is a table/],
  ['a.json', 'a..b', '{}', /cannot be read at column 2/],
  ['a.json', 'v', '{"v":1e3}', /not a number in plain digits/],
  ['a.toml', 'v', 'v = 1e3', /not a number in plain digits/],
  ['a.toml', 'v', 'v = 2024-01-31', /not a number in plain digits/],
  ['a.yaml', 'w', 'v: &x 1\nw: *x\n', /^a\.yaml:2: w is the alias \*x/],
  ['a.yaml', 'w.n', 'v: &x {n: 1}\nw: *x\n', /goes through the alias/],
  ['a.xml', 'p', '<!DOCTYPE p [<!ENTITY v "1">]><p>&v;</p>', /not a number/],
  ['a.xml', 'p', '<p>$(Build2)</p>', /where that variable is set/],
  ['Cargo.toml', 'package.version', '[package]\nversion.workspace = true\n', /workspace\.package\.version/],
  ['a.json', 'v', deep('[', ']'), /nesting/],
  ['a.yaml', 'v', deep('[', ']'), /nesting/],
  ['a.yaml', 'v', '- '.repeat(5000), /nesting/],
  ['a.toml', 'v', `v = ${deep('[', ']')}`, /nesting/],
  ['a.xml', 'v', deep('<a>', '</a>'), /nesting/],
])('refusal %# (%s, key %s)', async (name, key, text, message) => {
  await expect(bumpText(name, text, { key })).rejects.toThrow(message);
});

test('a value that would break the syntax is refused', async () => {
  await expect(bumpText('a.json', '{"v":1.2}', { key: 'v', bump: 'patch' })).rejects.toThrow(
    /does not read as a number/,
  );
  await expect(bumpText('a.json', '{"v":"1"}', { key: 'v', to: `'a"b'` })).rejects.toThrow(/would not read back/);
});

test('an alias bomb is not expanded', async () => {
  const levels = Array.from({ length: 40 }, (_, i) => `l${i + 1}: &l${i + 1} [*l${i}, *l${i}, *l${i}]`);
  expect(await bumpText('a.yaml', `l0: &l0 x\n${levels.join('\n')}\nv: 1\n`, { key: 'v' })).toMatch(/v: 2\n$/);
});

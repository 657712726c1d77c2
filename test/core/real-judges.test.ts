// The ecosystems' own tools judge numbump's results. A tool that is not installed is skipped.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import { attempt, bumps, versions } from '../support/bumps.ts';
import { MANIFESTS } from '../support/manifests.ts';

/** Each script reads lines of two versions. It prints how the second compares with the first, or which is invalid. */
const script = (command, ...args) => ({
  isInstalled: () => spawnSync(command, args, { input: '' }).status === 0,
  judge: (pairs) =>
    spawnSync(command, args, { input: pairs.map((pair) => `${pair.join(' ')}\n`).join(''), encoding: 'utf8' })
      .stdout.trim()
      .split(/\r?\n/),
});

const MAVEN_JAR = '/usr/share/maven/lib/maven-artifact-3.x.jar';
const maven = {
  isInstalled: () => existsSync(MAVEN_JAR),
  judge(pairs) {
    const main = 'org.apache.maven.artifact.versioning.ComparableVersion';
    const { stdout } = spawnSync('java', ['-cp', MAVEN_JAR, main, ...pairs.flat()], { encoding: 'utf8' });
    const signs = [...stdout.matchAll(/^ +\S+ (<|==|>) /gm)].map(
      ([, sign]) => ({ '<': '1', '==': '0', '>': '-1' })[sign],
    );
    return signs.filter((_, at) => at % 2 === 0);
  },
};
const npm = {
  isInstalled: () => true,
  judge: (pairs) =>
    pairs.map(([a, b]) => (!semver.valid(a) ? 'old' : !semver.valid(b) ? 'new' : `${semver.compare(b, a)}`)),
};
const perl = script(
  'perl',
  '-Mversion',
  '-lane',
  `
  my ($x, $y) = map { version::is_lax($_) ? version->parse($_) : undef } @F;
  print !defined $x ? "old" : !defined $y ? "new" : $y <=> $x`,
);
const ruby = script(
  'ruby',
  '-ane',
  `
  a, b = $F.map { |v| Gem::Version.new(v) if Gem::Version.correct?(v) }
  puts !a ? "old" : !b ? "new" : b <=> a`,
);
const python = script(
  'python3',
  '-c',
  `
import sys
from packaging.version import Version
def read(text):
    try: return Version(text)
    except ValueError: return None
for line in sys.stdin:
    a, b = map(read, line.split())
    print("old" if a is None else "new" if b is None else (b > a) - (b < a))`,
);
const php = (prepare, read) =>
  script(
    'php',
    '-r',
    `${prepare}
  $read = function ($v) { try { return ${read}; } catch (Exception $e) { return null; } };
  while ($line = fgets(STDIN)) {
    [$a, $b] = array_map($read, explode(' ', trim($line)));
    echo $a === null ? 'old' : ($b === null ? 'new' : version_compare($b, $a)), "\\n";
  }`,
  );
const composer = php(
  "require 'Composer/Semver/autoload.php';",
  String.raw`(new Composer\Semver\VersionParser)->normalize($v)`,
);
const r = script(
  'Rscript',
  '-e',
  `for (line in readLines("stdin")) { v <- package_version(strsplit(line, " ")[[1]], strict = FALSE);
  writeLines(if (is.na(v[1])) "old" else if (is.na(v[2])) "new" else as.character((v[2] > v[1]) - (v[2] < v[1]))) }`.replace(
    '\n',
    '',
  ),
);

/** A judge that is a shell command, with the two versions in `$a` and `$b`. */
const shell = (tool, command) =>
  script('bash', '-c', `type ${tool} >/dev/null && while read -r a b; do ${command}; done`);
const pacman = shell('vercmp', 'vercmp "$b" "$a"');
const rpm = shell('rpm', `rpm --eval "%{lua: print(rpm.vercmp('$b', '$a'))}"`);
const elixir = script(
  'elixir',
  '-e',
  `for line <- IO.stream(:stdio, :line) do
    IO.puts(case Enum.map(String.split(line), &Version.parse/1) do
      [:error, _] -> "old"
      [_, :error] -> "new"
      [ok: a, ok: b] -> %{gt: 1, eq: 0, lt: -1}[Version.compare(b, a)]
    end)
  end`,
);

const JUDGES = [
  ['npm', 'package.json', MANIFESTS['package.json'], npm],
  ['Maven', 'pom.xml', MANIFESTS['pom.xml'], maven],
  ['Perl', 'A.pm', (value) => `our $VERSION = "${value}";`, perl, { match: '"(.+)"' }],
  ['RubyGems', 'version.rb', MANIFESTS['version.rb'], ruby],
  ["Python's packaging", 'pyproject.toml', MANIFESTS['pyproject.toml'], python],
  ['Composer', 'composer.json', MANIFESTS['package.json'], composer],
  ['PHP', 'readme.txt', (value) => `Stable tag: ${value}\n`, php('', '$v')],
  ['R', 'DESCRIPTION', MANIFESTS.DESCRIPTION, r],
  ['pacman', 'PKGBUILD', (value) => `pkgver=${value.replaceAll('-', '.')}\n`, pacman, { match: '=(.+)' }],
  ['rpm', 'a.spec', (value) => `Version: ${value.replaceAll('-', '~')}\n`, rpm, { match: ': (.+)' }],
  ['Elixir', 'mix.exs', (value) => `@version "${value}"\n`, elixir],
];

test.for(JUDGES)('%s takes each result, and orders it higher', async ([, path, fileWith, tool, locator], { skip }) => {
  if (!tool.isInstalled()) skip();
  const [head, tail] = fileWith('\0').split('\0');
  const pairs = [];
  for (const [start, fields] of fc.sample(fc.tuple(versions, bumps), Number(process.env.RUNS ?? 400))) {
    const before = fileWith(start);
    const { after } = await attempt(path, before, { ...fields, ...locator });
    const [from, to] = [before, after].map((text) => text?.slice(head.length, text.length - tail.length));
    if (to && to !== from) pairs.push([from, to]);
  }
  const verdicts = tool.judge(pairs);
  expect(verdicts).toHaveLength(pairs.length);
  expect(pairs.filter((_, at) => !['1', 'old'].includes(verdicts[at]))).toEqual([]);
  expect(verdicts.filter((verdict) => verdict === '1').length).toBeGreaterThan(30);
});

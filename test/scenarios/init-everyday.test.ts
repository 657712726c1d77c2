// `init` on histories in which everyday commits raise the numbers.
import { expect, test } from 'vitest';
import { adopt, npm, released, saved, unreleased } from '../support/releases.ts';

const STEPS = [0, 1, 2, 3, 4];
const words = (step) => `${'word '.repeat(step + 1)}\n`;

/** The lines that the rules write for a change to these files, by file. The change is then taken back. */
function bumpsFor(box, ...paths) {
  for (const path of paths) box.edit(path);
  const { changes } = JSON.parse(box.numbump('run', '--dry-run', '--json'));
  box.sh('git checkout -q .; git clean -qfd');
  return changes.map(({ file, from, to }) => `${file} ${from} ${to}`).sort();
}

test('a number of any name that went up with the sources gets a rule, and a dependency that did gets none', () => {
  const box = released(STEPS, (step) => ({
    'src/main.c': words(step),
    'inc/info.h': `#define LIMIT 7\n#define GENERATION ${3 + step}\n`,
    'requirements.txt': `tool==1.0.${step}\n`,
    Dockerfile: `ARG TOOL_VERSION=2.0.${step}\n`,
  }));
  expect(adopt(box)).toContain(
    'In the last 4 commits, these rules would have made 4 bumps. The authors made 4 of them.\n',
  );
  expect(box.read('.numbumprc')).toContain('it went up with 4 of the last 4 changes');
  expect(bumpsFor(box, 'src/other.c')).toEqual(['inc/info.h 7 8']);
});

test('what two folders show holds for all of their kind, and a version of releases is left to releases', () => {
  const addon = (name, version) => ({ [`addons/${name}/meta.yaml`]: `name: ${name}\nversion: ${version}\n` });
  const box = unreleased({
    ...addon('a', '1.0.0'),
    ...addon('b', '1.0.0'),
    ...addon('c', '1.0.0'),
    'package.json': npm('1.0.0'),
  });
  for (const step of [1, 2])
    for (const name of ['a', 'b']) saved(box, { ...addon(name, `1.0.${step}`), [`addons/${name}/run`]: words(step) });
  adopt(saved(box, { 'package.json': npm('1.1.0') }));
  saved(box, addon('new', '0.1.0'));
  expect(bumpsFor(box, 'addons/c/run', 'addons/new/run', 'addons/a/README.md')).toEqual([
    'addons/c/meta.yaml 1.0.0 1.0.1',
    'addons/new/meta.yaml 0.1.0 0.1.1',
  ]);
  expect(box.numbump('run', '--force', '--rule', 'npm', '--print', '--dry-run')).toBe('1.1.1\n');
});

test('cache-busters that went up on their own follow their files, also from a folder of templates', () => {
  const box = released(STEPS, (step) => {
    const [a, b] = [(step + 1) >> 1, step >> 1];
    const page = `<link href="/a.css?v=${a}">\n<script src="/b.js?v=${b}"></script>\n<img src="/c.svg?v=1">\n`;
    return { 'views/page.html': page, 'static/a.css': words(a), 'static/b.js': words(b), 'static/c.svg': '' };
  });
  adopt(box);
  expect(bumpsFor(box, 'static/c.svg')).toEqual(['views/page.html 1 2']);
});

test("cache-busters that went up together stay together, with their copies and without a library's", () => {
  const box = released(STEPS, (step) => ({
    'index.html': `<link href="a.css?v=1.${step}.0">\n<script src="b.js?v=1.${step}.0">\n<script src="lib.js?v=3.6.0">\n`,
    'README.md': `Version: 1.${step}.0 (2025-01-0${step + 1})\n`,
    'lib.js': '',
    ...(step ? { [step % 2 ? 'a.css' : 'b.js']: words(step) } : { 'a.css': '', 'b.js': '' }),
  }));
  adopt(box);
  expect(box.read('.numbumprc')).toMatch(/^ {4}files: index\.html/m);
  expect(bumpsFor(box, 'a.css')).toEqual(['README.md 1.4.0 1.4.1', 'index.html 1.4.0 1.4.1', 'index.html 1.4.0 1.4.1']);
});

test("a recipe's counter restarts with the upstream version, which is never bumped", () => {
  const history = [
    ['2.0.0', 0],
    ['2.0.0', 1],
    ['2.0.0', 2],
    ['2.1.0', 0],
    ['2.1.0', 1],
  ];
  const recipe = (version, number) => `package:\n  version: "${version}"\nbuild:\n  number: ${number}\n`;
  const box = released(history, ([version, number], step) => ({
    'recipe/meta.yaml': recipe(version, number),
    'recipe/build.sh': words(step),
  }));
  adopt(box);
  expect(bumpsFor(box, 'recipe/build.sh')).toEqual(['recipe/meta.yaml 1 2']);
  box.write('recipe/meta.yaml', recipe('3.0.0', 1)).numbump('run');
  expect(box.read('recipe/meta.yaml')).toBe(recipe('3.0.0', 0));
});

test('files that a release writes are not taken for its cause', () => {
  const box = unreleased({ 'package.json': npm('1.0.0') });
  for (const step of [1, 2, 3]) {
    saved(box, { 'src/a.js': words(step) });
    saved(box, {
      'package.json': npm(`1.${step}.0`),
      'dist/a.js': words(step),
      'notes.xml': `<r>1.${step}.0</r>\n`.repeat(step),
    });
  }
  adopt(box);
  expect(bumpsFor(box, 'src/a.js')).toContain('package.json 1.3.0 1.3.1');
});

test('a copy that once caught up in a later commit is a copy, and a README is no home', () => {
  const box = unreleased({ 'README.md': 'Version: 1.0.0\n', 'bin/tool': 'VERSION="1.0.0"\n' });
  saved(box, { 'README.md': 'Version: 1.1.0\n', 'bin/tool': 'VERSION="1.1.0"\n' });
  saved(box, { 'bin/tool': 'VERSION="1.2.0"\n' });
  saved(box, { 'README.md': 'Version: 1.2.0\n' });
  adopt(saved(box, { 'README.md': 'Version: 1.3.0\n', 'bin/tool': 'VERSION="1.3.0"\n' }));
  expect(box.read('.numbumprc')).toMatch(/^ {4}files: bin\/tool/m);
  expect(bumpsFor(box, 'lib/a')).toEqual(['README.md 1.3.0 1.3.1', 'bin/tool 1.3.0 1.3.1']);
});

test('without history the presets give one rule for each kind, and init says so', () => {
  const zone = '@ IN SOA ns admin ( 5 1 2 3 4 )\n';
  const script = '// ==UserScript==\n// @version 1.0\n// ==/UserScript==\n';
  const box = unreleased({
    'dns/a.example': zone,
    'dns/b.test': zone,
    'charts/a/Chart.yaml': 'version: 0.1.0\n',
    'charts/b/Chart.yaml': 'version: 0.1.0\n',
    'a.user.js': script,
    'b.user.js': script,
  });
  expect(adopt(box)).toContain('there is no history to learn from');
  expect(
    box
      .read('.numbumprc')
      .match(/(?<=(each|files): ).*/g)
      .sort(),
  ).toEqual(['"*.user.js"', '"charts/*"', '"dns/*"', 'Chart.yaml']);
  expect(bumpsFor(box, 'charts/b/values.yaml', 'b.user.js')).toEqual([
    'b.user.js 1.0 1.1',
    'charts/b/Chart.yaml 0.1.0 0.1.1',
  ]);
});

test.each([
  [{ 'sw.js': "// The cache name: keep it below v9\nconst CACHE_NAME = 'shop-v7';\n" }, 'sw.js 7 8'],
  [
    { 'addon.xml': '<addon id="a" version="1.2.3">\n<import addon="b" version="2.0.0"/>\n</addon>\n' },
    'addon.xml 1.2.3 1.2.4',
  ],
  [{ 'index.html': '<script src="app.js?v=7"></script>\n', 'app.js': '' }, 'index.html 7 8'],
])('no VERSION file is made beside %o', (files, bumped) => {
  const box = unreleased(files);
  adopt(box);
  expect([box.has('VERSION'), bumpsFor(box, 'app.js')]).toEqual([false, [bumped]]);
});

test('a counter keeps its step, and the places that took the same numbers are its copies', () => {
  const box = released(STEPS, (step) => ({
    'app.js': words(step),
    'sw.js': `const CACHE = 'shop-v${10 + step * 10}';\n`,
    'NOTES.md': `The site is at v${10 + step * 10}, and has 50 pages.\n`,
  }));
  adopt(box);
  expect(bumpsFor(box, 'app.js')).toEqual(['NOTES.md 50 60', 'sw.js 50 60']);
});

test("a tool's stamp is no counter, and a package's version in its own folder gets no second rule", () => {
  const box = released(STEPS, (step) => ({
    'ide/scheme.xml': `LastUpgradeVersion = "${[900, 910, 1000, 1020, 1130][step]}"\n`,
    'ide/other.xml': words(step),
    'charts/a/Chart.yaml': `version: 1.${step}.0\n`,
    'charts/a/values.yaml': words(step),
    'charts/a/rendered.yaml': `version: 1.${step}.0\n`,
    'charts/b/Chart.yaml': 'version: 0.1.0\n',
  }));
  adopt(box);
  expect(box.read('.numbumprc').match(/files: .*/g)).toEqual(['files: Chart.yaml']);
});

test('a package in a subfolder gets its own config, whatever its files are called and however they were saved', () => {
  const box = released(STEPS, (step) => ({
    'my app/package.json': npm('1.0.0'),
    'my app/s(rc)/a.c': words(step),
    'my app/b[1].h': Buffer.from(`\ufeff#define BUILD_NUMBER ${step}\r\n`, 'utf16le'),
  }));
  box.cd('my app');
  adopt(box);
  expect([box.has('.numbumprc'), bumpsFor(box, 's(rc)/a.c')]).toEqual([true, ['my app/b[1].h 4 5']]);
});

test('a package that went up in everyday commits keeps doing so beside one that has releases', () => {
  const box = unreleased({ 'a/package.json': npm('1.0.0'), 'b/package.json': npm('2.0.0', { name: 'b' }) });
  for (const step of [1, 2, 3]) {
    saved(box, { 'a/package.json': npm(`1.0.${step}`), 'a/main.js': words(step) });
    for (const more of [1, 2, 3]) saved(box, { 'b/main.js': words(step * 3 + more) });
    saved(box, { 'b/package.json': npm(`2.${step}.0`, { name: 'b' }) });
  }
  adopt(box);
  expect(bumpsFor(box, 'a/main.js', 'b/main.js')).toEqual(['a/package.json 1.0.3 1.0.4']);
});

test('no VERSION file is made beside cache-busters that nobody raised', () => {
  const box = released([...STEPS, 5], (step) => ({ 'index.html': '<script src="a.js?v=7">\n', 'a.js': words(step) }));
  adopt(box);
  expect([box.has('VERSION'), bumpsFor(box, 'a.js')]).toEqual([false, ['index.html 7 8']]);
});

test("a version of two parts counts in an add-on's manifest, and not in a compose file", () => {
  const box = unreleased({
    'compose.yaml': 'name: shop\nversion: "3.8"\n',
    'lamp/config.json': '{\n  "name": "Lamp",\n  "version": "0.3"\n}\n',
  });
  adopt(box);
  expect([bumpsFor(box, 'lamp/run.sh'), bumpsFor(box, 'other.sh')]).toEqual([['lamp/config.json 0.3 0.4'], []]);
});

test('a second number in a userscript gets no rule if it went up only now and then', () => {
  const script = (step, cache) =>
    `// ==UserScript==\n// @version 1.${step}\n// ==/UserScript==\nvar cacheVersion = ${cache};\n${words(step)}`;
  const box = released([1, 1, 2, 2, 2, 3, 3, 3, 4], (cache, step) => ({
    'a.user.js': script(step, cache),
    'b.user.js': script(0, 1),
  }));
  adopt(box);
  expect(bumpsFor(box, 'a.user.js')).toEqual(['a.user.js 1.8 1.9']);
});

test('a counter inside the query of many addresses is found by one pattern', () => {
  const page = (step) => ['a', 'b', 'c'].map((name) => `<script src="${name}.js?v=site-r${step + 5}">\n`).join('');
  const box = released(STEPS, (step) => ({ 'index.html': page(step), 'a.js': words(step) }));
  adopt(box);
  expect(box.read('.numbumprc').match(/match: /g)).toHaveLength(1);
  expect(bumpsFor(box, 'a.js')).toEqual(Array(3).fill('index.html 9 10'));
});

test('cache-busters that went up without their files stay together, though many commits forgot them', () => {
  const page = (number) => `<link href="a.css?v=${number}">\n<script src="b.js?v=${number}">\n`;
  const box = unreleased({ 'index.html': page(1), 'a.css': '', 'b.js': '' });
  for (const step of [2, 3, 4, 5, 6, 7]) {
    saved(box, { 'c.js': words(step + 9) });
    saved(box, {
      'index.html': page(step),
      'c.js': words(step),
      'b.js': words(step),
      ...(step % 2 && { 'a.css': words(step) }),
    });
    if (step === 2) saved(box, { 'c.js': words(step + 20) });
  }
  adopt(box);
  expect(bumpsFor(box, 'b.js')).toEqual(['index.html 7 8', 'index.html 7 8']);
});

test('a habit of all packages gets one rule, even if one package kept it better', () => {
  const box = unreleased({ 'a/package.json': npm('1.0.0'), 'b/package.json': npm('2.0.0', { name: 'b' }) });
  for (const step of [1, 2, 3, 4, 5]) {
    saved(box, { 'a/package.json': npm(`1.0.${step}`), 'a/main.js': words(step) });
    for (const more of step > 2 ? [1] : [1, 2]) saved(box, { 'b/main.js': words(step * 2 + more) });
  }
  adopt(box);
  expect(bumpsFor(box, 'b/main.js')).toEqual(['b/package.json 2.0.0 2.0.1']);
});

test("a counter that seldom went up gets no rule beside a recipe's own", () => {
  const box = released([1, 1, 1, 2, 2, 2, 2, 3, 3], (tool, step) => ({
    'a/PKGBUILD': `pkgver=1.0\npkgrel=${step + 1}\n`,
    'a/config': `TOOL_VERSION=${tool}\n${words(step)}`,
  }));
  adopt(box);
  expect(bumpsFor(box, 'a/config')).toEqual(['a/PKGBUILD 9 10']);
});

test.each(['sw.js', 'public/sw.js'])('sources whose bump always came in a later commit still raise %s', (worker) => {
  const site = (step) => ({
    [worker]: `const CACHE_NAME = 'shop-v${step + 1}';\n`,
    [worker.replace('sw', 'app')]: words(step),
  });
  const box = unreleased(site(0));
  for (const step of [1, 2, 3, 4, 5, 6]) {
    saved(box, { 'src/cart.js': words(step) });
    saved(box, site(step));
  }
  adopt(box);
  expect(bumpsFor(box, 'src/cart.js')).toEqual([`${worker} 7 8`]);
});

test('sources that changed days before each bump need none', () => {
  const site = (step) => ({ 'sw.js': `const CACHE_NAME = 'shop-v${step + 1}';\n`, 'app.js': words(step) });
  const box = unreleased(site(0));
  for (const step of [1, 2, 3, 4, 5, 6]) {
    box.writeAll({ 'server/main.js': words(step) });
    box.sh(`git add -A; GIT_COMMITTER_DATE=2020-01-0${step}T12:00:00 git commit -qm work`);
    saved(box, site(step));
  }
  adopt(box);
  expect([bumpsFor(box, 'server/main.js'), bumpsFor(box, 'app.js')]).toEqual([[], ['sw.js 7 8']]);
});

test('a version file that is committed on its own, with notes, follows the sources', () => {
  const file = (step) => ({ 'js/version.js': `const APP_VERSION = "1.${step}.0";\n// ${words(step)}` });
  const box = unreleased(file(0));
  for (const step of [1, 2, 3, 4]) {
    for (const path of ['js/app.js', 'css/app.css', 'index.html']) saved(box, { [path]: words(step) });
    saved(box, file(step));
  }
  adopt(box);
  expect(bumpsFor(box, 'css/app.css')).toEqual(['js/version.js 1.4.0 1.4.1']);
});

test("an upstream's spec files in the folders of recipes get no rule", () => {
  const recipe = (name, step) => ({
    [`${name}/PKGBUILD`]: `pkgver=1.0\npkgrel=${step + 1}\n`,
    [`${name}/upstream/${name}.spec`]: `Name: ${name}\nVersion: 1.${step}.0\nRelease: ${step + 1}\n${words(step)}`,
  });
  const box = released(STEPS, (step) => ({ ...recipe('a', step), ...recipe('b', step) }));
  expect(adopt(box)).toContain("probably the upstream's");
  expect(bumpsFor(box, 'a/upstream/a.spec')).toEqual(['a/PKGBUILD 5 6']);
});

test('recipes that were always rebuilt together keep their own counters', () => {
  const recipe = (step) => `pkgver=1.0\npkgrel=${step + 1}\n`;
  const box = released(STEPS, (step) => ({
    'a/PKGBUILD': recipe(step),
    'b/PKGBUILD': recipe(step),
    'a/run': words(step),
  }));
  adopt(box);
  expect(bumpsFor(box, 'b/run')).toEqual(['b/PKGBUILD 5 6']);
});

test("a patch's line numbers are no counter", () => {
  const box = released(STEPS, (step) => ({ 'fix.patch': `@@ -${10 + step},7 +1,7 @@\n`, 'main.c': words(step) }));
  adopt(box);
  expect(box.read('.numbumprc')).not.toContain('fix.patch');
});

test.each([[['a']], [['a', 'b']]])(
  'a new chart that happens to hold the version of another is no copy: %j',
  (names) => {
    const chart = (name, version) => ({ [`charts/${name}/Chart.yaml`]: `name: ${name}\nversion: ${version}\n` });
    const box = unreleased({ ...chart('a', '0.1.0'), ...chart('b', '2.0.0') });
    for (const step of [1, 2, 3])
      for (const name of names) {
        for (const more of [0, 4]) saved(box, { [`charts/${name}/values.yaml`]: words(step + more) });
        saved(box, chart(name, `${name === 'a' ? '0.1' : '2.0'}.${step}`));
      }
    adopt(saved(box, chart('new', '0.1.3')));
    expect(box.read('.numbumprc').match(/(each|files): .*/g)).toEqual(['each: "charts/*"', 'files: Chart.yaml']);
    expect(bumpsFor(box, 'charts/new/values.yaml')).toEqual(['charts/new/Chart.yaml 0.1.3 0.1.4']);
  },
);

test('a new package joins siblings that were released together', () => {
  const packages = (version, ...names) =>
    Object.fromEntries(names.map((name) => [`packages/${name}/package.json`, npm(version, { name })]));
  const box = released(STEPS, (step) => packages(`1.${step}.0`, 'a', 'b'));
  adopt(saved(box, packages('1.4.0', 'new')));
  expect(bumpsFor(box, 'packages/new/index.js')).toHaveLength(3);
});

test.each([
  ['sw.js', "const CACHE = 'shop-v#';", '3 4'],
  ['service-worker.js', "const VERSION = '1.0.#';", '1.0.3 1.0.4'],
])('a cache name in %s that was seldom raised still follows the whole site', (worker, line, bumped) => {
  const cache = (step) => ({ [worker]: `${line.replace('#', step)}\n// ${words(step)}` });
  const box = unreleased({ ...cache(0), 'package.json': npm('1.0.0') });
  for (const step of [1, 2, 3]) {
    saved(box, { ...cache(step), 'index.html': words(step) });
    for (let more = 0; more < 7; more++) saved(box, { 'js/app.js': words(more), 'index.html': words(more + 4) });
  }
  adopt(box);
  expect(bumpsFor(box, 'js/app.js')).toEqual([`${worker} ${bumped}`]);
});

test.each([
  ['build.gradle.kts', 'version = '],
  ['plugin.cfg', 'build_number = '],
])("one package's habit in %s holds for siblings that often forgot it", (file, setting) => {
  const counter = (name, value) => ({ [`${name}/${file}`]: `${setting}${value}\n` });
  const source = (name, step) => ({ [`${name}/src/Main.kt`]: words(step) });
  const box = unreleased(Object.assign({}, ...['a', 'b', 'c', 'idle'].map((name) => counter(name, 1))));
  for (const step of [2, 3, 4]) saved(box, { ...counter('a', step), ...source('a', step) });
  for (const step of [2, 3])
    for (const name of ['b', 'c']) {
      saved(box, { ...counter(name, step), ...source(name, step) });
      for (const more of [4, 5, 6, 7]) saved(box, source(name, more));
    }
  adopt(box);
  expect(box.read('.numbumprc').match(/each: .*/g)).toEqual(['each: "*"']);
  expect(bumpsFor(box, 'b/src/Main.kt', 'idle/src/Main.kt')).toEqual([`b/${file} 3 4`, `idle/${file} 1 2`]);
});

// What a preset takes depends on the bump, and for a broad file name on the content.
import { expect, test } from 'vitest';
import { presetByFileName } from '../../src/core/ecosystems/index.ts';
import { bumpText, sandbox, sides } from '../support/index.ts';

const plist = (version, build) =>
  `<plist><dict><key>CFBundleShortVersionString</key><string>${version}</string><key>CFBundleVersion</key><string>${build}</string></dict></plist>`;
const target = (version, build, more = '') =>
  `buildSettings = {\nCURRENT_PROJECT_VERSION = ${build};\nMARKETING_VERSION = ${version};\n${more}};\n`;
const gradle = (name, code) =>
  `// versionName "1.0"\nversionCode ${code}\nversionName "${name}"\nversionNameSuffix "2"\n`;
const MINOR = { bump: 'minor' };

test.each([
  ['build.gradle', gradle('2.3.1', '«41→42»'), {}],
  ['build.gradle', gradle('2.3.1', '«41→51»'), { bump: '10' }],
  ['build.gradle', gradle('«2.3.1→2.4.0»', '«41→42»'), MINOR],
  ['build.gradle', gradle('«2.3.1→2.3.2»', '41'), { preset: 'android-version' }],
  ['build.gradle', gradle('2.3.1', '«41→42»'), { ...MINOR, preset: 'android-counter' }],
  ['build.gradle', "apply plugin: 'com.android.library'\nversion = '«1.0→1.1»'\n", { preset: 'gradle' }],
  ['build.gradle', "version = '«1.0.3→1.1.0»'\n", MINOR],
  ['gradle.properties', 'VERSION_NAME=«2.3.1→2.4.0»\nVERSION_CODE=«41→42»\n', MINOR],
  ['AndroidManifest.xml', '<manifest android:versionCode="«8→9»" android:versionName="«1.2→1.3»"/>', MINOR],
  ['Info.plist', plist('2.3.1', '«41→42»'), {}],
  ['Info.plist', plist('«2.3.1→2.4.0»', '«41→42»'), MINOR],
  ['Info.plist', plist('«2.3.1→2.4.0»', '«2.3.1→2.4.0»'), MINOR],
  ['Info.plist', plist('$(MARKETING_VERSION)', '«2.3.1→2.4.0»'), MINOR],
  ['project.pbxproj', target('2.3', '«41→42»') + target('1.0', '«1→2»'), {}],
  [
    'project.pbxproj',
    target('«2.3→2.4»', '«41→42»') + target('1.0', '1') + target('1.1', '1', 'TEST_HOST = a;'),
    MINOR,
  ],
  ['a.xcconfig', 'MARKETING_VERSION = «2.3→2.4» // 1\nCURRENT_PROJECT_VERSION = «41→42»\n', MINOR],
  [
    'app.json',
    '{"expo":{"version":"«1.2.3→1.3.0»","ios":{"buildNumber":"«7→8»"},"android":{"versionCode":«9→10»}}}',
    MINOR,
  ],
  [
    'a.h',
    '#define A_PATCH «9→0»\n#define A_MINOR «7→8»\n#define A_MAJOR 2\n#define A_VERSION "«2.7.9→2.8.0»"\n',
    MINOR,
  ],
  ['conf.py', "version = '«1.2.3→1.3.0»'\nrelease = '«1.2.3→1.3.0»'\n", MINOR],
  ['a.h', '#define A «1→2»\n#define B «7→8»\n', {}],
  ['a.py', 'a = «1→2»\nb = «7→8»\n', {}],
  ['a.php', '<?php // Version: «3→4»\n$a = «1→2»;\n', {}],
  ['app.json', '{"quantity":«1→2»}', {}],
  ['a.go', '«1.2.3→1.3.0»\n', MINOR],
])('%# %s', async (name, template, fields) => {
  const [before, after] = sides(template);
  expect(await bumpText(name, before, fields)).toBe(after);
});

test.each([
  ['a.h', '#define A_VERSION "1.0"\n#define B_VERSION "2.0"\n', {}, /A_VERSION gives 1\.0, and B_VERSION gives 2\.0/],
  ['a.h', '#define A_MAJOR 1\n#define A_MINOR 0\n#define A_PATCH 0\n', { bump: 'prerelease' }, /3 numbers/],
  ['a.py', '__version__ = read(2)\n', {}, /not a number/],
  ['setup.py', 'setup(python_requires=">=3.9")\n', {}, /__version__ line/],
  ['CMakeLists.txt', 'cmake_minimum_required(VERSION 3.16)\nproject(a)\n', {}, /found no VERSION/],
  ['build.gradle', "apply plugin: 'com.android.library'\nversion = '1.0'\n", {}, /use the preset gradle/],
])('refusal %# (%s)', async (name, text, fields, message) => {
  await expect(bumpText(name, text, fields)).rejects.toThrow(message);
});

test("a rule on an app's file counts, and a level then moves the version once", () => {
  const box = sandbox({ 'build.gradle': gradle('2.3.1', 41) }).repo('{when: "**", files: build.gradle}');
  box.hook().work('b');
  expect(box.head('build.gradle')).toBe(gradle('2.3.1', 42));
  box.numbump('run', '--force', '--bump', 'minor');
  box.work('c');
  expect(box.head('build.gradle')).toBe(gradle('2.4.0', 43));
});

test.each([
  ['pyproject.toml', '[tool.hatch.version]\npath = "src/a/__about__.py"\n', 'src/a/__about__.py'],
  ['pyproject.toml', '[tool.pdm]\nversion = { source = "file", path = "a/v.py" }\n', 'a/v.py'],
  ['pyproject.toml', '[tool.setuptools.dynamic]\nversion = { attr = "a.b.__version__" }\n', 'src/a/b/__init__.py'],
  ['pyproject.toml', '[build-system]\nbuild-backend = "flit_core.buildapi"\n[project]\nname = "a-b"\n', 'a_b.py'],
  ['setup.cfg', '[metadata]\nversion = attr: a.__version__\n', 'a/__init__.py'],
  ['setup.cfg', '[metadata]\nversion = file: VERSION\n', 'VERSION'],
  ['setup.py', 'from a.about import __version__\nsetup(version=__version__)\n', 'a/about.py'],
  ['a-b.gemspec', 's.version = A::B::VERSION\n', 'lib/a/b/version.rb'],
  ['tauri.conf.json', '{"version": "../package.json"}', '../package.json'],
])('%# %s leads to the version', async (path, text, source) => {
  expect(await presetByFileName(path).leadsTo({ path, text })).toContain(source);
});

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
const defines = (...lines) => lines.map((line) => `#define A_${line}\n`).join('');
const csproj = (properties) => `<Project><PropertyGroup>${properties}</PropertyGroup></Project>`;
const FLUTTER = `buildSettings = {\nCURRENT_PROJECT_VERSION = "$(FLUTTER_BUILD_NUMBER)";\n};\n${target('1.0', '1')}`;
const MINOR = { bump: 'minor' };

test.each([
  ['build.gradle', gradle('2.3.1', '«41→42»'), {}],
  ['build.gradle', gradle('2.3.1', '«41→51»'), { bump: '10' }],
  ['build.gradle', gradle('«2.3.1→2.4.0»', '«41→42»'), MINOR],
  ['build.gradle', gradle('«2.3.1→2.3.2»', '41'), { preset: 'android-version' }],
  ['build.gradle', gradle('2.3.1', '«41→42»'), { ...MINOR, preset: 'android-counter' }],
  ['build.gradle', "apply plugin: 'com.android.library'\nversion = '«1.0→1.1»'\n", { preset: 'gradle' }],
  ['build.gradle', "version = '«1.0.3→1.1.0»'\n", MINOR],
  ['build.gradle.kts', 'versionCode = env("A")?.toInt() ?: «41→42»\nversionName = env("B") ?: "«2.3→2.4»"\n', MINOR],
  ['build.gradle', 'def code = «41→42»\ndef name = "«2.3→2.4»"\nversionCode code\nversionName name\n', MINOR],
  ['build.gradle', 'def major = 2\ndef minor = «3→4»\nversionCode «41→42»\nversionName "$major.$minor"\n', MINOR],
  ['build.gradle', "version = '«1.0→1.1»'\ndependencies { api 'com.google.guava:guava:33.0.0-android' }\n", {}],
  ['manifest.json', '{"minAppVersion":"1.0.0","version":"«1.2.3→1.2.4-0»"}', { bump: 'prerelease' }],
  ['a.csproj', csproj('<VersionPrefix>«1.2→1.3»</VersionPrefix><A>$(VersionPrefix)</A><Version>$(A)</Version>'), {}],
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
  ['conf.py', "version = '«1.2→1.3»'\nrelease = '«1.2.3→1.3.0»'\n", MINOR],
  ['conf.py', "version = '1.2'\nrelease = '«1.2.3→1.2.4»'\n", {}],
  ['a.py', '__version__ = "«1.2.3.dev0→1.3.0»"\nversion_info = (1, «2→3», «3→0»)\n', MINOR],
  ['a.py', '__version__ = "«1.2.3→1.2.4a0»"\nversion_info = (1, 2, «3→4»)\n', { bump: 'prepatch' }],
  ['a.py', 'VERSION = "«1.2→1.3»"\n__version__ = "«1.2→1.3»"\n', {}],
  ['CMakeLists.txt', 'project(a VERSION «1.2.3.4→1.3.0.0»)\nset(A_VERSION_MAJOR 1)\nset(A_VERSION_MINOR «2→3»)', MINOR],
  [
    'a.rc',
    ' FILEVERSION «1,2,3,0→1,3,0,0»\nVALUE "FileVersion", "«1.2.3→1.3.0»"\nVALUE "ProductVersion", "1.0"',
    MINOR,
  ],
  ['a.php', "<?php /* Plugin Name: A\nVersion: «1.0→1.1» */ class A { public $version = '«1.0→1.1»'; }", {}],
  ['a.h', defines('MAJOR 6', 'MINOR «4→5»', 'PATCH «9→0»', 'VERSION "«6.4→6.5»"', 'VER_STRING "«6.4.9→6.5.0»"'), MINOR],
  ['a.h', defines('MAJORVERSION 4', 'MINORVERSION «4→5»', 'VERSION_STR "«4.4.33→4.5.0»"'), MINOR],
  ['a.h', defines('VERSION_MAJOR 4', 'VERSION_MINOR 4', 'VERSION_STR "«4.4.33→4.4.34»"'), {}],
  ['a.h', defines('VERSION "«3.40.1→3.41.0»"', 'VERSION_NUMBER «3040001→3041000»', 'API_VERSION 34001'), MINOR],
  ['a.h', defines('VERSION "«8.9.1→8.10.0»"', 'VERSION_NUM «0x080901→0x080a00»', 'SIZE 80901'), MINOR],
  ['a.h', defines('VERSION "«1.2.13→1.2.14»"', 'VERNUM «0x12D0→0x12E0»'), {}],
  ['a.h', `${defines('VERSION "«1.2.3→1.2.4»"')}#define B_VERSION_NUM 10203\n`, {}],
  ['a.h', defines('VERSION "«1.0.0→1.0.1»"', 'VERSION_NUMBER «1000000→1000001»'), {}],
  ['a.h', defines('VERSION "«0.1.0→0.1.1»"', 'VERSION_HEX «0x000100→0x000101»'), {}],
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
  ['a.h', defines('VERSION "1.2.99"', 'VERSION_NUM 10299'), {}, /1\.2\.100 has a part that is too large/],
  ['project.pbxproj', FLUTTER, {}, /pubspec\.yaml/],
  ['project.pbxproj', FLUTTER, MINOR, /pubspec\.yaml/],
  ['a.csproj', csproj('<Version>$(Base)</Version><AssemblyVersion>1.0</AssemblyVersion>'), {}, /"\$\(Base\)"/],
  ['a.csproj', csproj('<Version>1.2</Version><PackageVersion>$(Base)</PackageVersion>'), {}, /"\$\(Base\)"/],
  ['a.txt', '1.2.3 4.5.6', MINOR, /with --key, --match, --marker or --preset, or use --all$/],
  ['a.txt', '1', { key: 'a' }, /Use --match or --marker here/],
  ['a.txt', '1', { max: 1 }, /the max of 1\. Raise --max/],
  ['a.txt', '1.2~x', { match: '.+', ...MINOR }, /Use --bump next or a number/],
  ['a.txt', '2024-01-31', { match: '.+' }, /Use --bump calver --format YYYY/],
  ['a.py', '__version__ = "1.0"', { bump: 'prepatch', preid: 'x' }, /Set --preid to/],
  ['a.py', '__version__ = read(2)\n', {}, /not a number/],
  ['setup.py', 'setup(python_requires=">=3.9")\n', {}, /__version__ line/],
  ['CMakeLists.txt', 'cmake_minimum_required(VERSION 3.16)\nproject(a)\n', {}, /found no VERSION/],
  ['build.gradle', "apply plugin: 'com.android.library'\nversion = '1.0'\n", {}, /use --preset gradle/],
])('refusal %# (%s)', async (name, text, fields, message) => {
  await expect(bumpText(name, text, fields)).rejects.toThrow(message);
});

test('a packed version is committed with its version, whether or not a copy names it', () => {
  const header = (version, number) => defines(`VERSION "${version}"`, `VERSION_NUM ${number}`);
  const copy = String.raw`{files: a.h, match: 'NUM (\d+)', to: $major * 10000 + $minor * 100 + $patch}`;
  for (const sync of ['', `, sync: [${copy}]`]) {
    const box = sandbox({ 'a.h': header('1.2.3', 10203) }).repo(`{when: "**", files: a.h${sync}}`);
    box.hook().work('b');
    expect(box.head('a.h')).toBe(header('1.2.4', 10204));
    expect(box.git('status', '--short')).toBe('');
  }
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

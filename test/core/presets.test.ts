// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the build files have variables of that form
import { expect, test } from 'vitest';
import { PRESET_NAMES } from '../../src/core/ecosystems/index.ts';
import { bumpText, rewrite, sides } from '../support/index.ts';

const FILES = [
  ['package.json', '{"dependencies":{"version":"1.0.0"},"version":"«1.0.0→1.0.1»"}'],
  ['Cargo.toml', '[dependencies.a]\nversion = "1.0.0"\n[package]\nversion = "«1.0.0→1.0.1»"\n'],
  ['Cargo.toml', '[package]\nversion.workspace = true\n[workspace.package]\nversion = "«1.0.0→1.0.1»"\n'],
  ['pyproject.toml', '[tool.poetry]\nversion = "«1.0rc1→1.0rc2»"\n'],
  ['setup.cfg', '[bumpversion]\nversion = 1.0\n[metadata]\nversion = «1.0→1.1»\n'],
  ['pom.xml', '<project><parent><version>1</version></parent><version>«1-SNAPSHOT→2-SNAPSHOT»</version></project>'],
  ['Chart.yaml', 'appVersion: 1.0.0\nversion: «1.0.0→1.0.1»\ndependencies:\n  - version: 1.0.0\n'],
  ['pubspec.yaml', 'version: «1.2.3+4→1.2.3+5»\n'],
  [
    'build.gradle',
    'include \'**/*.jar\'\n/* versionCode 1\n*/ println "versionCode 2"\nversionCode «8→9» // 8\nx { versionCode(«3→4») }\nminversionCode 1\n',
  ],
  ['build.gradle.kts', 'val url = "https://x" ; versionCode = «1_999→2_000»\r\n'],
  ['AndroidManifest.xml', '<manifest android:versionCode="«8→9»" android:versionName="8"/>'],
  ['build.gradle.kts', 'val versionCode: Int = «0x0F→0x10»\n'],
  ['a.xcconfig', 'PATHS = Vendor/**\nCURRENT_PROJECT_VERSION = «5→6»\n'],
  ['Info.plist', '<plist><dict><key>CFBundleVersion</key><string>«1.9→1.10»</string></dict></plist>'],
  [
    'project.pbxproj',
    'CURRENT_PROJECT_VERSION = «3→4»;\nscript = "echo CURRENT_PROJECT_VERSION = 1;";\n"CURRENT_PROJECT_VERSION[sdk=iphoneos*]" = "«3.1→3.2»";\nCURRENT_PROJECT_VERSION = "$(inherited)";',
  ],
  [
    'App.xcconfig',
    '// CURRENT_PROJECT_VERSION = 1\nDYLIB_CURRENT_PROJECT_VERSION = 1\nCURRENT_PROJECT_VERSION = «3→4» // 3\n',
  ],
  [
    'A.csproj',
    '<Project><PropertyGroup><VersionPrefix>«1.0.0→1.0.1»</VersionPrefix><Version>$(VersionPrefix)-x</Version></PropertyGroup></Project>',
  ],
  [
    'AssemblyInfo.cs',
    '// [assembly: AssemblyVersion("1.0.*")]\n[assembly: AssemblyVersion("«1.0.0.0→1.0.0.1»")]\n[assembly: AssemblyFileVersion( "«1.0.0.7→1.0.0.8»" )]\n',
  ],
  [
    'APP.RC',
    ' FILEVERSION «1,0,0,9→1,0,0,10»\n PRODUCTVERSION «1, 0, 0, 9→1, 0, 0, 10»\nVALUE "FileVersion", "«1.0.0.9→1.0.0.10»\\0"\nVALUE "ProductVersion", "2.0.0.0"\n',
  ],
  ['manifest.json', '{"manifest_version":3,"version":"«1.2→1.3»"}'],
  [
    'a.zone',
    '; SOA a b 1\nsoa IN A 10.0.0.1\nt TXT "( ; SOA a b 1"\n@ 1h in soa ns1 h\\.2 (; 1\n «2024010107→2025031000» 1 2 3 4 )\nw CNAME soa\n',
  ],
  ['db.example', '$TTL 1\n\tSOA ns h («7→8» 1 2 3 4)\n'],
];

test.each(FILES)('%s', async (name, template) => {
  const [before, after] = sides(template);
  expect(await bumpText(name, before)).toBe(after);
});

test('the cases above cover every preset', async () => {
  const used = await Promise.all(
    FILES.map(async ([name, template]) => [...(await rewrite(name, sides(template)[0])).edits()][0].rule),
  );
  expect([...new Set(used)]).toEqual(PRESET_NAMES);
});

test('a preset can be named for a file of another name', async () => {
  expect(await bumpText('app.gradle', 'minSdk 21\nversionCode 8', { preset: 'android' })).toBe(
    'minSdk 21\nversionCode 9',
  );
});

test('where a version is numbers alone, build is the fourth part', async () => {
  expect(await bumpText('manifest.json', '{"version":"1.2.3"}', { bump: 'build' })).toBe('{"version":"1.2.3.1"}');
});

test.each([
  ['Cargo.toml', '[package]\nversion.workspace = true\n', /^Cargo\.toml:2: .*workspace\.package\.version/],
  ['pom.xml', '<project><version>${revision}</version></project>', /properties\.revision/],
  ['pom.xml', '<project><parent><version>1</version></parent></project>', /parent's pom\.xml/],
  ['pyproject.toml', '[project]\ndynamic = ["version"]\n', /dynamic version/],
  ['setup.cfg', '[metadata]\nversion = attr: a2.__version__\n', /not a number/],
  ['build.gradle', 'versionCode 1000 + offset\n', /"1000 \+ offset", which is not a number/],
  ['build.gradle', 'versionCode 2100000000\n', /at most 2100000000/],
  [
    'Info.plist',
    '<plist><dict><key>CFBundleVersion</key><string>$(CURRENT_PROJECT_VERSION)</string></dict></plist>',
    /project\.pbxproj/,
  ],
  ['AssemblyInfo.cs', '[assembly: AssemblyVersion("1.0.0.65534")]', /at most 65534/],
  ['a.csproj', '<Project><PropertyGroup><Version>1.0.65534</Version></PropertyGroup></Project>', /at most 65534/],
  ['manifest.json', '{"version":"1.65535"}', /at most 65535/],
  ['a.zone', '@ SOA a b ( 1 2', /never closed/],
  ['db.sql', 'select 1;', /found no SOA serial/],
])('refusal %# (%s)', async (name, text, message) => {
  await expect(bumpText(name, text)).rejects.toThrow(message);
});

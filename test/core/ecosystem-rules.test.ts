// Each result is valid and higher by its ecosystem's rules, or it is refused with the rule named.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PRESETS } from '../../src/core/ecosystems/index.ts';
import { compareBy } from '../../src/core/schemes/check.ts';
import { tryLocate } from '../../src/core/search/index.ts';
import { attempt, bumps, counters, versions } from '../support/bumps.ts';
import { sides } from '../support/index.ts';
import { PRESET_FILES } from '../support/preset-files.ts';

test('every preset has rules', () => {
  expect(PRESETS.filter(({ rules, keyRules }) => !rules && !keyRules).map(({ name }) => name)).toEqual([]);
});

test.each(PRESET_FILES)('in %s a result is valid and higher, or refused (%#)', async (path, template) => {
  const [usual] = sides(template);
  const starts = fc.oneof(
    fc.constant(usual),
    fc.oneof(versions, counters).map((value) => template.replace(/«.*?»/g, value)),
  );
  let results = 0;
  await fc.assert(
    fc.asyncProperty(starts, bumps, async (text, fields) => {
      const { after, search, refusal } = await attempt(path, text, fields);
      if (refusal) return void expect(refusal).toMatch(/^[^:]+(:\d+)?: \S/);
      // A start that spoils the file for its preset is another test's concern.
      if (!search.preset) return;
      const [before, now] = [text, after].map((one) => tryLocate(search, { path, text: one }));
      expect(now).toHaveLength(before.length);
      for (const [at, { value: from, field }] of before.entries()) {
        const to = now[at].value;
        if (to === from) continue;
        const { form = [], limits = [] } = field.rules;
        const rules = [...form.filter(({ accepts }) => accepts(from)), ...limits];
        expect(rules.filter(({ accepts }) => !accepts(to))).toEqual([]);
        expect(compareBy(field.rules, to, from)).toBeGreaterThan(0);
        results++;
      }
    }),
    { numRuns: Number(process.env.RUNS ?? 30) },
  );
  expect(results).toBeGreaterThan(0);
});

const csproj = (properties) => `<Project><PropertyGroup>${properties}</PropertyGroup></Project>`;
const tauri = (version, bundle) => `{"version":"${version}","bundle":{"active":true,${bundle}}}`;
const PERL = { match: 'VERSION = "(.+)"' };
const CALVER = { bump: 'calver', format: 'YYYY.MM.MICRO' };
const PADDED = { bump: 'calver', format: 'YY.0M.0D' };

test.each([
  ['A.pm', 'our $VERSION = "«0.99→1.00»";', PERL],
  ['A.pm', 'our $VERSION = "«v1.2.9→v1.2.10»";', PERL],
  ['A.pm', 'our $VERSION = "«0.99→1.00»";\n=head1 VERSION\n\nVersion «0.99→1.00».', { match: '0.99' }],
  ['tool', '#!/usr/bin/perl\nour $VERSION = "«0.99→1.00»";', PERL],
  ['A.pm', 'our $API = "«0.99→0.100»";', { match: '"(.+)"' }],
  ['project.pbxproj', 'CURRENT_PROJECT_VERSION = «1.0.3→1.0.4»;', { bump: 'build' }],
  ['Cargo.toml', '[package]\nversion = "«0.4.74+curl-8.9.0→0.4.75+curl-8.9.0»"', {}],
  ['VERSION', '«0.4.74+curl-8.9.0→0.4.75+curl-8.9.0»', {}],
  ['package.json', '{"version":"«1.2.3+4→1.2.4+4»"}', {}],
  ['package.json', '{"private":true,"version":"«1.2.3+4→1.2.3+5»"}', {}],
  ['package.json', '{"version":"«2.0.0→1.0.0»"}', { value: '1.0.0' }],
  ['pom.xml', '<project><version>«1.2-RC1-SNAPSHOT→1.2-RC1»</version></project>', { bump: 'release' }],
  ['pom.xml', '<project><version>«1.2→2.0-M0»</version></project>', { bump: 'premajor', preid: 'M' }],
  ['gradle.properties', 'version=«1.2.3-preview1→1.2.3»', { bump: 'patch' }],
  ['pubspec.yaml', 'version: «2020.1.0+7→2025.3.0+8»', CALVER],
  ['pubspec.yaml', 'version: «1.0.0+7→1.1.0+8»', { to: '"$major." . ($minor + 1) . ".0"' }],
  ['pubspec.yaml', 'version: «2.0.0+7→1.0.0+7»', { value: '1.0.0' }],
  ['pyproject.toml', '[project]\nversion = "«1.2.3→1.2.3.1»"', { bump: 'build' }],
  ['composer.json', '{"version":"«1.2.3→1.2.4-alpha.0»"}', { bump: 'prerelease' }],
  ['manifest.json', '{"version":"«1.9→1.10»"}', { bump: '1' }],
  ['manifest.json', '{"version":"«1.9→1.10»"}', { bump: '1', match: '"version":"(.+?)"' }],
  ['manifest.json', '{"version":"«1.9→2.0»"}', { bump: '0.1' }],
  ['manifest.json', '{"version":"1.0","ratio":"«1.9→2.9»"}', { bump: '1', key: 'ratio' }],
  ['tauri.conf.json', tauri('«1.0.0→2025.3.0»', '"targets":["nsis"]'), CALVER],
  ['tauri.conf.json', tauri('«1.0.0→2025.3.0»', '"windows":{"wix":{"version":"25.3.0"}}'), CALVER],
  ['a.csproj', csproj('<Version>«3.1→3.2»</Version><PackageVersion>«3.1→3.2»</PackageVersion>'), {}],
  [
    'a.csproj',
    csproj(`<VersionPrefix>«1.2→1.3»</VersionPrefix><Version Condition="'$(Configuration)' == 'Debug'">9.0</Version>`),
    {},
  ],
  ['a.csproj', csproj(`<Version Condition="'$(Version)' == ''">«1.2→1.3»</Version>`), {}],
  ['a.csproj', csproj('<Version>«1.65534→1.65535»</Version><AssemblyVersion>1.0</AssemblyVersion>'), {}],
  ['a.h', '#define A_MAJOR 1\n#define A_MINOR 02\n#define A_PATCH «06→07»\n', {}],
  ['a.h', '#define BUILD "«07→08»" // «07→08»\n', { match: String.raw`\d+` }],
  ['a.go', 'const mode = «0644→0645»\n', { match: String.raw`\d+` }],
  ['a.yaml', 'v: app:«1.2.3→2025.3.0»', { key: 'v', ...CALVER }],
  ['DESCRIPTION', 'Version: «1.2.3.4-1→1.2.4.0-0»', { bump: 'patch' }],
  ['a.rc', ' FILEVERSION «2025,3,0,0→2025,3,1,0»\n', CALVER],
  ['APKBUILD', 'pkgver=«1.2_rc1→1.2»\n', { match: '=(.+)', bump: 'release' }],
  ['APKBUILD', 'pkgver=«1.2.3→1.2.3.1»\n', { match: '=(.+)', bump: 'build' }],
  ['PKGBUILD', 'pkgver=«1.2rc1→1.2»\n', { match: '=(.+)', bump: 'release' }],
  ['PKGBUILD', 'pkgrel=«3→4»;\n', {}],
  ['a.spec', 'Release: «3→4»\n%description\nRelease: 2020\n%package b\nRelease: «7→8»\n%changelog\nRelease: 1', {}],
  ['configure.ac', 'AC_INIT([a], dnl name\n  [ «1.2→1.3» ])\nAM_INIT_AUTOMAKE([1.11 foreign])', {}],
  ['configure.ac', 'AC_INIT(src/a.c)\nAM_INIT_AUTOMAKE(a, «1.2→1.3»)', {}],
  ['Makefile', 'VERSION = 6\nPATCHLEVEL = «1→2»\nSUBLEVEL = «4→0»\n', { bump: 'minor' }],
  ['Makefile', 'VERSION = «7→8»\nCFLAGS = -O2\n', {}],
  ['Makefile', 'ifndef A\n  override VERSION := "«1.2→1.3»"\nendif\na:\n\tVERSION=2.0\n', {}],
  ['Makefile', 'VERSION = «1.2→1.3»\nifdef DEBUG\n  VERSION = 0.0\nendif\n', {}],
  ['a.php', '<?php\n/* Plugin Name: A\n * @version: «1.0→1.1»\n * Version: 2.0 */', {}],
  ['readme.txt', '**Stable tag:** «1.2→1.3»\nTested up to: 6.4', {}],
  ['a.yaml', 'v: «5.4→5.50»', { key: 'v', bump: '0.10' }],
  ['a.yaml', 'v: «5.4→6.0»', { key: 'v', value: '6.0' }],
])('%s: %j with %j', async (path, template, fields) => {
  const [before, after] = sides(template);
  expect(await attempt(path, before, fields)).toMatchObject({ after });
});

test.each([
  ['A.pm', 'our $VERSION = "0.99";', { ...PERL, bump: 'minor' }, /0\.100, which Perl orders lower/],
  ['A.pm', 'our $VERSION = "0.99";', { match: String.raw`"0\.(\d+)` }, /Perl orders lower/],
  ['A.pm', 'our $VERSION = "0.9";', { ...PERL, value: '0.10' }, /Perl orders lower.*by hand/],
  ['A.pm', 'our $VERSION = "1.2"; # up', { marker: '# up', bump: 'patch' }, /Perl orders lower/],
  ['Cargo.toml', '[package]\nversion = "1.2.3"', { bump: 'build' }, /Cargo treats as the same version/],
  ['Cargo.toml', '[package]\nversion = "1.2.3"', { match: 'version = ".+"', ...PADDED }, /no leading zeros/],
  ['mix.exs', '@version "1.2.3"', { value: '1.3.0+4' }, /Hex takes versions with no \+/],
  ['pom.xml', '<project><version>1.2.3-preview1</version></project>', { bump: 'patch' }, /Maven orders lower/],
  ['pom.xml', '<project><version>1.2</version></project>', { bump: 'prerelease', preid: 'dev' }, /not a prerelease/],
  ['pom.xml', '<project><version>1.2-SNAPSHOT</version></project>', { bump: 'build' }, /SNAPSHOT only at the end/],
  ['pubspec.yaml', 'version: 1.0.0+7', { value: '2.0.0+7' }, /has to rise above 7/],
  ['pubspec.yaml', 'version: 1.0.0+2100000000', { match: String.raw`\+(\d+)` }, /at most 2100000000/],
  ['composer.json', '{"version":"1.2.3"}', { value: '1.3.0-next.1' }, /Composer takes only the suffixes/],
  ['style.css', '/* Theme Name: A\nVersion: 1.2-preview1 */', { bump: 'release' }, /WordPress orders lower/],
  ['a.podspec', "s.version = '1.2.3'", { value: '1.3.0+4' }, /CocoaPods takes/],
  ['a.user.js', '// ==UserScript==\n// @version 1.0b1\n// ==/UserScript==', {}, /the same version/],
  ['version.go', 'const Version = "v1.2.3"', PADDED, /Go takes numbers with no leading zeros/],
  ['manifest.json', '{"version":"1.2.3"}', PADDED, /Chrome takes numbers with no leading zeros/],
  ['manifest.json', '{"version":"1.9"}', { bump: '2.0' }, /numbump set 2\.0/],
  ['manifest.firefox.json', '{"manifest_version":3,"version":"1.65535"}', { key: 'version' }, /at most 65535/],
  ['tauri.conf.json', tauri('1.0.0', '"targets":"all"'), CALVER, /255\.255\.65535 when it builds an MSI/],
  ['tauri.conf.json', tauri('1.0.0', '"icon":[]'), { bump: 'prerelease', preid: 'rc' }, /only if it is a number/],
  ['app.json', '{"expo":{"version":"1.0.0"}}', { bump: 'prerelease' }, /Apple takes up to three numbers/],
  ['app.json', '{"expo":{"android":{"versionCode":2100000000}}}', {}, /at most 2100000000/],
  ['version.properties', 'VERSION_CODE=2100000000', { key: 'VERSION_CODE' }, /at most 2100000000/],
  ['libs.versions.toml', 'app-versionCode = "2100000000"', { key: 'app-versionCode' }, /at most 2100000000/],
  ['project.yml', 'MARKETING_VERSION: 1.2.3', { key: 'MARKETING_VERSION', bump: 'prepatch' }, /Apple takes/],
  ['a.rc', ' PRODUCTVERSION 1,0,0,65535', { match: String.raw`,(\d+)$` }, /Windows takes parts of at most 65535/],
  ['a.wxs', '<Wix><Package Version="1.255.0"/></Wix>', { key: 'Wix.Package.@Version', bump: 'minor' }, /255\.255/],
  ['a.props', csproj('<FileVersion>1.0.0</FileVersion>'), { match: '>(1.+?)<', bump: 'prepatch' }, /assembly takes/],
  ['a.rc', ' FILEVERSION 1,2,0,0', { to: '"$major.3"' }, /joined by commas/],
  ['a.zone', '@ SOA a b 7 1 2 3 4', { value: '3000000000' }, /DNS server orders lower/],
  ['example.org', '@ SOA a b 4294967295 1 2 3 4', { match: String.raw`b (\d+)` }, /at most 4294967295/],
  ['PKGBUILD', 'pkgrel=1.1\n', { bump: 'patch' }, /a pkgrel such as 3/],
  ['PKGBUILD', 'pkgver=1.2.3.rc1\n', { match: '=(.+)', bump: 'release' }, /pacman orders lower/],
  ['APKBUILD', 'pkgver=1.2.3\n', { match: '=(.+)', value: '1.3.0rc1' }, /apk takes.*1\.2\.3_rc1/],
  ['APKBUILD', 'pkgver=1.2_p1\n', { match: '=(.+)', to: '"1." . 2' }, /apk orders lower/],
  ['APKBUILD', 'pkgver=1.09\n', { match: '=(.+)', value: '1.010' }, /apk orders lower/],
  ['Makefile', 'PKG_VERSION:=1.2.3\nPKG_RELEASE:=1', { match: 'N:=(.+)', bump: 'prepatch' }, /apk takes/],
  ['a.php', `<?php\n/* Plugin Name: ${'é'.repeat(5000)}\nVersion: 1.0 */`, { preset: 'wordpress' }, /found no Version/],
  ['a.spec', 'Version: 1.2~rc1\n', { match: ': (.+)', value: '1.3-1' }, /rpm takes.*no dash/],
  ['a.spec', 'Version: 1.2.3\n', { match: ': (.+)', bump: 'prepatch' }, /rpm takes.*no dash/],
  ['a.h', '#define A_MAJOR 1\n#define A_MINOR 02\n#define A_PATCH 07\n', {}, /08, but C reads.*octal/],
  ['a.h', '#define BUILD 007U\n', { match: String.raw`\d+`, bump: '3' }, /010, but C reads/],
  ['build.gradle', 'versionCode 07\n', {}, /Groovy reads/],
  ['a.rc', ' FILEVERSION 1,0,0,07\n', {}, /octal/],
  ['a.py', 'VERSION = (1, 4, 9)\n', PADDED, /Python takes no number with a leading zero/],
  ['a.py', '__version__ = 1.9\n', {}, /Python reads as the number 1\.1/],
  ['a.json', '{"v": 5}', { match: String.raw`\d+`, value: '06' }, /JSON does not read as a number/],
  ['a.yaml', 'v: 5.4', { key: 'v', value: '6.10' }, /reads as the number 6\.1/],
  ['a.yaml', 'v: 5.19', { key: 'v', to: '5.20' }, /reads as the number 5\.2/],
  ['Chart.yaml', 'appVersion: 5.19', { key: 'appVersion' }, /reads as the number 5\.2/],
])('%s: %j with %j is refused', async (path, text, fields, message) => {
  expect((await attempt(path, text, fields)).refusal).toMatch(message);
});

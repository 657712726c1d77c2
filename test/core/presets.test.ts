// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the build files have variables of that form
import { expect, test } from 'vitest';
import { ECOSYSTEMS } from '../../src/core/ecosystems/index.ts';
import { bumpText, rewrite, sides } from '../support/index.ts';
import { PRESET_FILES } from '../support/preset-files.ts';

test.each(PRESET_FILES)('%s', async (name, template) => {
  const [before, after] = sides(template);
  expect(await bumpText(name, before)).toBe(after);
});

test('the cases above cover every preset that a file name picks', async () => {
  const used = await Promise.all(
    PRESET_FILES.map(async ([name, template]) => [...(await rewrite(name, sides(template)[0])).edits()][0].rule),
  );
  expect(new Set(used)).toEqual(
    new Set(ECOSYSTEMS.filter(({ presets }) => presets[0]?.files.length).map(({ name }) => name)),
  );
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

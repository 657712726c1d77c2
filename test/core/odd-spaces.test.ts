// A space that only looks like one is named, with its line, in every format.
import { expect, test } from 'vitest';
import { bumpText } from '../support/index.ts';

test.each([
  ['package.json', '{"a": "x_y",\n"version":_"1.0.0",\n"b": "x_y"}', {}],
  ['package.json', '{\n"version_": "1.0.0"}', {}],
  ['Cargo.toml', '[package] # a_b\nversion_= "1.0.0"', {}],
  ['Chart.yaml', 'name: a\nversion:_1.0.0', {}],
  ['AndroidManifest.xml', '\n<manifest_android:versionCode="1"/>', {}],
  ['build.gradle', 'android {\nversionCode_41\n}', {}],
  ['a.h', '\n#define VERSION_"1.0"\n', {}],
  ['a.txt', 'a_b\nbuild_7', { match: String.raw`build (\d+)` }],
])('%s: %j', async (path, text, fields) => {
  await expect(bumpText(path, text.replaceAll('_', '\u00a0'), fields)).rejects.toThrow(
    `${path}:2: this line has a no-break space (U+00A0)`,
  );
});

test('a no-break space in an 8-bit file is named too', async () => {
  await expect(bumpText('Cargo.toml', Buffer.from('[package]\nversion\xa0= "1.0.0"', 'latin1'))).rejects.toThrow(
    'U+00A0',
  );
});

test('one that is not the cause is not blamed', async () => {
  await expect(bumpText('package.json', '{"a": "x\u00a0y" "version": "1.0.0"}')).rejects.toThrow(/invalid JSON/);
  await expect(bumpText('package.json', '{"a": "x\u00a0y"}')).rejects.toThrow(/found no version/);
});

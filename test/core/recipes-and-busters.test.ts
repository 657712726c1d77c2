// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the files have variables of that form
import { expect, test } from 'vitest';
import { presetByContent } from '../../src/core/ecosystems/index.ts';
import { findBusters } from '../../src/core/locators/busters.ts';
import { findIncludes } from '../../src/core/locators/zone.ts';
import { bumpText, sides } from '../support/index.ts';

const ZONE = '; a zone\n$TTL 300\n@ IN SOA ns1 admin ( «17→18» 7200 900 1209600 300 )\n';

test.each([
  ['PKGBUILD', 'pkgver=2.1\n#pkgrel=9\n_pkgrel=9\npkgrel=«3→4» # rebuilt\n'],
  ['APKBUILD', 'pkgver=2.1\r\npkgrel="«0→1»"\r\n'],
  ['kite.spec', 'Version:  2.1\nrelease:  «3→4»%{?dist}\n%changelog\n- 2.1-3\n'],
  ['kite.spec', 'Version: 2.1\nRelease: 0.«3→4».beta%{?dist}\n'],
  ['Makefile', 'PKG_VERSION:=2.1\nVERSION=1.0\nPKG_RELEASE:=«3→4»\n'],
  ['Makefile', 'VERSION=«1.0→1.1»\n'],
  ['example.com', ZONE],
  ['example.com.py', ZONE],
  ['example.org', ZONE.replaceAll(' ', '\u00a0')],
])('%s is known by its name or its content', async (path, marked) => {
  const [before, after] = sides(marked);
  expect(await bumpText(path, before)).toBe(after);
});

test('a manual that quotes a zone is no zone', () => {
  expect(presetByContent({ path: 'README.md', text: `Write this:\n\n${sides(ZONE)[0]}` })).toBeUndefined();
});

test('the files of $INCLUDE are read with and without quotes', () => {
  expect(findIncludes('$INCLUDE a.inc sub ; x\n; $INCLUDE no\n$include "b c.inc"\r\n')).toEqual(['a.inc', 'b c.inc']);
});

test.each([
  ['PKGBUILD', '_major=2\npkgver=${_major}.1\npkgrel=3\n', '_major=2', '_major=3'],
  ['kite.spec', '%global ver 2.1\nVersion: %{ver}\nRelease: 3\n', 'ver 2.1', 'ver 2.2'],
  ['Makefile', 'PKG_SOURCE_DATE:=2024-01-01\nPKG_RELEASE:=3\n', '01-01', '02-01'],
])('the upstream version of a %s is read through its variables', (path, text, from, to) => {
  const { textIn } = presetByContent({ path, text }).restart;
  expect(textIn({ path, text: text.replace(from, to) })).not.toBe(textIn({ path, text }));
  expect(textIn({ path, text: `${text}# more\n` })).toBe(textIn({ path, text }));
});

test.each([
  ['<script src="/js/app.js?v=7"></script>', ['/js/app.js 7']],
  ['<link href=a.css?x=1&amp;ver=1.2.3>', ['a.css 1.2.3']],
  ['srcset="a.png?v=1 1x, b.png?rev=2 2x"', ['a.png 1', 'b.png 2']],
  ["url('f.eot?#iefix&version=4.7.0'), url(../f.ttf?v=4#x)", ['f.eot 4.7.0', '../f.ttf 4']],
  ['<img src="my logo.png?v=3">', ['my logo.png 3']],
  ['`${root}/app.js?v=2` "{{ base }}/a.css?v=3" "js\\/b.js?v=4"', ['/app.js 2', '/a.css 3', 'js/b.js 4']],
  ["{% static 'a.js' %}?v=1 {{ url_for('static', filename='b.js') }}?v=2", ['a.js 1', 'b.js 2']],
  ['{{ "/a.js" | relative_url }}?v=1 <?= base_url("b.js") ?>?v=2 {{ name }}?v=3', ['/a.js 1', 'b.js 2', ' 3']],
  ['style="background:url(&quot;a.png?v=1&quot;)" {{ url("//cdn.example.invalid/a.js") }}?v=2', ['a.png 1', 'host']],
  ['a.js?v=3f2a a.js?v=2024-01-31 a.js?v=1.2.x a.js?dev=1 a&v=1', []],
  ['"https://cdn.example.invalid/w=1,h=2/a.js?v=1" src=//cdn.example.invalid/a.js?v=1', ['host', 'host']],
])('the cache-busters in %s', (text, expected) => {
  const found = findBusters(text);
  expect(found.map(({ refersTo, value, hasHost }) => (hasHost ? 'host' : `${refersTo} ${value}`))).toEqual(expected);
  for (const { start, value } of found) expect(text.startsWith(value, start)).toBe(true);
});

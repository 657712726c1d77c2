import { expect, test } from 'vitest';
import { applyEdits } from '../../src/core/text/edits.ts';
import { decode } from '../../src/core/text/encoding.ts';
import { stampEdits } from '../../src/release/changelog.ts';
import { NOW } from '../support/index.ts';

function stamp(content, tag = 'v1.3.0') {
  const file = decode('CHANGELOG.md', Buffer.from(content));
  const edits = stampEdits(file, { version: '1.3.0', tag, date: NOW });
  return edits && applyEdits(file, edits);
}

const URL = 'https://example.invalid/p/compare';
const BEFORE = `# Café\n\n## [Unreleased]\n\n- New\n\n[unreleased]: ${URL}/v1.2.3...HEAD\n`;
const AFTER = `# Café\n\n## [Unreleased]\n\n## [1.3.0] - 2025-03-10\n\n- New\n\n[unreleased]: ${URL}/v1.3.0...HEAD\n[1.3.0]: ${URL}/v1.2.3...v1.3.0\n`;

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['CRLF with a BOM', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['8 bits', (text) => Buffer.from(text, 'latin1')],
  ['no last line end', (text) => Buffer.from(text.trimEnd())],
])('the entries and the links follow, in %s', (_, save) => {
  expect(stamp(save(BEFORE))).toEqual(save(AFTER));
});

test('a heading without brackets gets its like, and examples are passed over', () => {
  const examples = '```\n## [Unreleased]\n```\n<!--\n## [Unreleased]\n-->\n';
  expect(stamp(`${examples}## Unreleased\n- New\n`).toString()).toBe(
    `${examples}## Unreleased\n\n## 1.3.0 - 2025-03-10\n- New\n`,
  );
  expect(stamp(examples)).toBeUndefined();
});

test("a package's tag goes into the links", () => {
  expect(stamp(`## [Unreleased]\n[Unreleased]: ${URL}/@s/a@1.2.3...main\n`, '@s/a@1.3.0').toString()).toContain(
    `[Unreleased]: ${URL}/@s/a@1.3.0...main\n[1.3.0]: ${URL}/@s/a@1.2.3...@s/a@1.3.0\n`,
  );
});

test('a version that has its heading gets no second one', () => {
  expect(stamp(AFTER).toString()).toBe(AFTER);
  expect(() => stamp('## [Unreleased]\n- More\n## [1.3.0]\n')).toThrow(/CHANGELOG.md:3: there is a heading for 1.3.0/);
});

import { expect, test } from 'vitest';
import { applyEdits } from '../../src/core/text/edits.ts';
import { decode } from '../../src/core/text/encoding.ts';
import { linkWarning, stampEdits } from '../../src/release/changelog.ts';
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

const HOST = 'https://example.invalid/p';

test.each([
  ['branches/compare/HEAD..«»', 'branches/compare/«»..v1.2.3'],
  ['branches/compare/main%0D«»#diff', 'branches/compare/«»%0Dv1.2.3#diff'],
  ['-/compare/«»...1.x?w=1', '-/compare/v1.2.3...«»?w=1'],
  ['-/compare?from=«»&to=next', '-/compare?from=v1.2.3&to=«»'],
  ['branchCompare?baseVersion=GT«»&targetVersion=GBmain', 'branchCompare?baseVersion=GTv1.2.3&targetVersion=GT«»'],
  [
    'compare/diff?sourceBranch=refs/heads/main&targetBranch=refs/tags/«»',
    'compare/diff?sourceBranch=refs/tags/«»&targetBranch=refs/tags/v1.2.3',
  ],
])('the link %s follows', (open, closed) => {
  const at = (path, tag) => `${HOST}/${path.replace('«»', tag)}`;
  expect(stamp(`## [Unreleased]\n[Unreleased]: ${at(open, 'v1.2.3')}\n`).toString()).toContain(
    `[Unreleased]: ${at(open, 'v1.3.0')}\n[1.3.0]: ${at(closed, 'v1.3.0')}\n`,
  );
});

const [OLD, OPEN, CLOSED] = ['v1.2.3...HEAD', 'v1.3.0...HEAD', 'v1.2.3...v1.3.0'].map((range) => `${URL}/${range}`);
const NEW = '\n\n## [1.3.0] - 2025-03-10\n';

test.each([
  ['in the heading', `## [Unreleased](${OLD})\n`, `## [Unreleased](${OPEN})\n\n## [1.3.0](${CLOSED}) - 2025-03-10\n`],
  [
    'under another label, above the heading',
    `[tip]: <${OLD}> "All"\n## [Unreleased][tip]\n`,
    `[tip]: <${OPEN}> "All"\n[1.3.0]: ${CLOSED}\n## [Unreleased][tip]${NEW}`,
  ],
  [
    'on the line after its label',
    `## [Unreleased]\n[Unreleased]:\n  ${OLD}\n`,
    `## [Unreleased]${NEW}[Unreleased]:\n  ${OPEN}\n[1.3.0]: ${CLOSED}\n`,
  ],
  [
    "in the text, beside another project's",
    `See ${OLD}.\n## [Unreleased]\n[All](${OLD}), ${URL}/v7.0...main\n## 1.2.3\n`,
    `See ${OPEN}.\n## [Unreleased]${NEW}[All](${CLOSED}), ${URL}/v7.0...main\n## 1.2.3\n`,
  ],
])('a link follows %s', (_, before, after) => {
  expect(stamp(before).toString()).toBe(after);
});

test('a link that cannot follow stays, and is named', () => {
  const textWith = (url) => `## [Unreleased]\n[Unreleased]: ${url}\n`;
  const warning = (url) => linkWarning({ path: 'LOG', text: textWith(url) }, { version: '1.3.0' });
  for (const url of [`${HOST}/commits/main`, `${URL}/abc...def`]) {
    expect(stamp(textWith(url)).toString()).toBe(`## [Unreleased]${NEW}[Unreleased]: ${url}\n`);
    expect(warning(url)).toMatch(/^LOG:2: this link was not updated/);
  }
  expect(warning(OLD)).toBeUndefined();
});

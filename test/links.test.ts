// Every link between the project's own pages leads to a file, and to a heading if it names one.
import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from './support/index.ts';
import { page } from './support/pages.ts';

const DOCS = readdirSync(join(PROJECT, 'docs')).map((name) => `docs/${name}`);
const withoutCode = (path) => page(path).replace(/^```.*?^```/gms, '');

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (path) =>
  [...withoutCode(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (path) =>
  [
    ...withoutCode(path)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\((?!https?:)([^)]+)\)/g),
  ].map(([, link]) => link);

test.each(['README.md', 'CONTRIBUTING.md', ...DOCS])('the links in %s resolve', (path) => {
  const broken = linksOf(path).filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? posix.join(posix.dirname(path), file) : path;
    return !existsSync(join(PROJECT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test('the README links to every page', () => {
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(DOCS));
});

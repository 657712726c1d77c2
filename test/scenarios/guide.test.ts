// A reader who pastes the commands of the guide or the README sees what the page shows.
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';
import { blocks, followBlock, followPage, page } from '../support/pages.ts';

test('the guide prints what it shows', async () => {
  const box = sandbox();
  try {
    await followPage(box, 'docs/guide.md');
  } finally {
    box.attempt('watch', 'stop');
  }
  expect(box.status()).toBe('');
});

const USE = page('README.md').split('## Use')[1].split('\n## ')[0];

function nodeProject() {
  const manifest = { name: 'app', version: '1.4.0' };
  const lock = { ...manifest, lockfileVersion: 3, requires: true, packages: { '': manifest } };
  const box = sandbox({
    'package.json': JSON.stringify(manifest, null, 2),
    'package-lock.json': JSON.stringify(lock, null, 2),
    'README.md': 'An app.\n',
    'index.html': '<p>No reference has a version.</p>\n',
  });
  box.edit().sh('git init -q; git add -A; git commit -qm base');
  return box;
}

test("the README's first steps print what it shows", async () => {
  const box = nodeProject();
  await followBlock(box, blocks(USE, 'console')[0]);
  expect(JSON.parse(box.head('package.json')).version).toBe('1.4.1');
});

test("the README's sample rules let a plain Node project commit", () => {
  const box = nodeProject().write('.numbumprc', blocks(USE, 'yaml')[0]);
  box.hook().edit('index.html').work('b');
  expect(JSON.parse(box.head('package.json')).version).toBe('1.4.1');
});

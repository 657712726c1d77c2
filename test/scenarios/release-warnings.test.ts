// What a release says about the things that it cannot put right itself.
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';

test("a release of a named file says that the file's rule is not used", () => {
  const box = sandbox({ VERSION: '1.2.3\n', OTHER: '4.0.0\n' }).repo('{files: VERSION}');
  expect(box.attempt('run', 'VERSION', '--tag').stderr).toMatch(/VERSION belongs to the rule at .numbumprc:2.*--rule/);
  expect(box.attempt('run', 'OTHER', '--tag')).toMatchObject({ status: 0, stderr: '' });
  expect(box.write('.numbumprc', 'rules: [').attempt('run', 'VERSION', '--tag').status).toBe(0);
});

test('a dry run names a tag that Go rejects, and a link that cannot follow', () => {
  const log = '## [Unreleased]\n[Unreleased]: https://example.invalid/commits/main\n';
  const box = sandbox({ VERSION: '1.9.0\n', 'go.mod': 'module x.example/kite\n', LOG: log });
  box.repo('{files: VERSION, changelog: LOG}');
  expect(box.attempt('run', '--force', '--bump', 'major', '--tag', '-n').stderr).toMatch(
    /LOG:2: this link was not updated.*\n.*go.mod: Go will not accept the tag v2.0.0/,
  );
});

test("the message is readable whatever the user's commit encoding", () => {
  const box = sandbox().repo();
  box.git('config', 'i18n.commitEncoding', 'ISO-8859-1');
  box.numbump('run', '--force', '--commit', '-m', 'Größe {version}');
  expect(box.git('log', '-1', '--encoding=UTF-8', '--format=%s')).toBe('Größe 6\n');
});

test('--preid is refused with a bump that makes no prerelease', () => {
  const box = sandbox({ VERSION: '1.2.3\n' }).repo('{files: VERSION}');
  expect(box.refusal('run', '--force', '--bump', 'minor', '--preid', 'rc')).toMatch(/Use --bump preminor/);
  expect(box.refusal('run', 'VERSION', '--by', '1', '--preid', 'rc')).toMatch(/Use --bump prerelease/);
});

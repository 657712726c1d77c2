import { expect, test } from 'vitest';
import { adopt, bump, npm, released, unreleased } from '../support/releases.ts';

const SCRIPT = { 'tool.sh': 'REL=0.4.1\nDEP=0.4.1\n' };
const BUMPED = { 'tool.sh': ['REL=0.5.0'] };

const CASES = {
  '.bumpversion.cfg': [
    {
      ...SCRIPT,
      'two.txt': 'name ab\nat 0.4.1\nname other\nat 0.4.1\n',
      'NOTES.txt': 'Unreleased\n0.4.1\n',
      '.bumpversion.cfg': `[bumpversion]\ncurrent_version = 0.4.1\ncommit = True
[bumpversion:file:tool.sh]\nsearch = REL={current_version}\nreplace = REL={new_version}
[bumpversion:file(own):two.txt]\nsearch = name ab\n  at {current_version}\nreplace = name ab\n  at {new_version}
[bumpversion:file:NOTES.txt]\nsearch = Unreleased\nreplace = {new_version}\n`,
    },
    { ...BUMPED, 'two.txt': ['at 0.5.0'], '.bumpversion.cfg': ['current_version = 0.5.0'] },
    /cfg:12: NOTES\.txt[\s\S]*cfg:3: the setting "commit"/,
  ],
  'setup.cfg': [
    {
      'a/x.txt': 'ab 0.4.1\n',
      'setup.cfg': '[bumpversion]\ncurrent_version = 0.4.1\n[bumpversion:glob:*/x.txt]\n[bumpversion:file:gone]\n',
    },
    { 'a/x.txt': ['ab 0.5.0'], 'setup.cfg': ['current_version = 0.5.0'] },
    /left out: \S+: gone, which is not a text file/,
  ],
  '[tool.bumpversion]': [
    {
      ...SCRIPT,
      'pyproject.toml': `[project]\nversion = "0.4.1"\n[tool.bumpversion]\ncurrent_version = "0.4.1"\npre_commit_hooks = ["x"]
[[tool.bumpversion.files]]\nfilename = "tool.sh"\nregex = true\nsearch = "^R\\\\w+={current_version}"\nreplace = "REL={new_version}"\n`,
    },
    { ...BUMPED, 'pyproject.toml': ['version = "0.5.0"', 'current_version = "0.5.0"'] },
    /"pre_commit_hooks" \(numbump runs no commands/,
  ],
  tbump: [
    {
      ...SCRIPT,
      'tbump.toml': `[version]\ncurrent = "0.4.1"\n[[file]]\nsrc = "tool.sh"\nsearch = 'REL={current_version}'\n[[before_commit]]\ncmd = "x"\n`,
    },
    { ...BUMPED, 'tbump.toml': ['current = "0.5.0"'] },
    /before_commit/,
  ],
  commitizen: [
    { ...SCRIPT, '.cz.toml': '[tool.commitizen]\nversion = "0.4.1"\nversion_files = ["tool.sh:^REL"]\n' },
    { ...BUMPED, '.cz.toml': ['version = "0.5.0"'] },
    /bump: conventional/,
  ],
  '.versionrc': [
    {
      'package.json': npm('0.4.1'),
      'app/meta.json': '{"version": "0.4.1", "api": "0.4.1"}\n',
      'app/REL': '0.4.1\n',
      '.versionrc': JSON.stringify({
        bumpFiles: ['app/meta.json', { filename: 'app/REL', type: 'plain-text' }, { filename: 'x', updater: 'u.js' }],
      }),
    },
    {
      'package.json': ['"version": "0.5.0",'],
      'app/meta.json': ['{"version": "0.5.0", "api": "0.4.1"}'],
      'app/REL': ['0.5.0'],
    },
    /x, which the script u\.js updates/,
  ],
  'release-please': [
    {
      '.release-please-manifest.json': '{".": "0.4.1"}\n',
      'release-please-config.json': JSON.stringify({
        packages: {
          '.': {
            'extra-files': [
              'a.sh',
              { type: 'yaml', path: 'b.yaml', jsonpath: '$.image.tag' },
              { type: 'json', path: 'c.json', jsonpath: '$..v' },
            ],
          },
        },
      }),
      'a.sh':
        'A=0.4.1 # x-release-please-version\nB=0.4.1\n# x-release-please-start-version\nCC=0.4.1\n# x-release-please-end\nMINOR=4 # x-release-please-minor\n',
      'b.yaml': 'image:\n  tag: v0.4.1\nother: 0.4.1\n',
    },
    {
      '.release-please-manifest.json': ['{".": "0.5.0"}'],
      'a.sh': ['A=0.5.0 # x-release-please-version', 'CC=0.5.0', 'MINOR=5 # x-release-please-minor'],
      'b.yaml': ['tag: v0.5.0'],
    },
    /left out: \S+: c\.json, at \$\.\.v/,
  ],
};

test.each(Object.entries(CASES))('%s is translated, and the rest is listed', (_, [files, bumped, notCarried]) => {
  const box = unreleased(files);
  expect(adopt(box)).toMatch(notCarried);
  expect(bump(box, 'minor')).toEqual(bumped);
});

test('a config that the project has gone on without is left as it is', () => {
  const box = released(['0.4.1', '0.5.0'], (version) => ({
    'package.json': npm(version),
    '.bumpversion.cfg': '[bumpversion]\ncurrent_version = 0.4.1\n',
  }));
  expect(adopt(box)).toMatch(/left out: \.bumpversion\.cfg/);
  expect(Object.keys(bump(box, 'minor'))).toEqual(['package.json']);
});

test('an excluded file and an equal dependency are no copies, and each unread setting is named with its line', () => {
  const box = unreleased({
    'pyproject.toml': `[project]\nname = "kite"\nversion = "0.4.1"\ndependencies = ["reel==0.4.1"]\n[tool.bumpversion]\nallow_dirty = true
[[tool.bumpversion.files]]\nglob = "**/*.{md,toml}"\nglob_exclude = ["old.md"]\nserialize = ["{major}"]\n`,
    'README.md': 'pip install kite==0.4.1\npip install reel==0.4.1\n',
    'old.md': 'kite 0.4.1\n',
  });
  expect(adopt(box)).toMatch(/toml:6: the setting "allow_dirty"\n.*toml:10: the setting "serialize"/);
  expect(bump(box, 'minor')).toEqual({
    'pyproject.toml': ['version = "0.5.0"'],
    'README.md': ['pip install kite==0.5.0'],
  });
});

test("release-please's tags begin with the package's name, and a plain XML file has its version at the top", () => {
  const box = unreleased({
    'package.json': npm('0.4.1', { name: '@org/kite' }),
    'a.xml': '<app>\n<version>0.4.1</version>\n<lib><version>0.4.1</version></lib>\n</app>\n',
    '.release-please-manifest.json': '{".": "0.4.1"}\n',
    'release-please-config.json': JSON.stringify({
      'tag-separator': '/',
      packages: { '.': { 'extra-files': ['a.xml'] } },
    }),
  });
  adopt(box);
  expect(box.read('.numbumprc')).toContain('tag: "kite/v{version}"');
  expect(bump(box, 'minor')['a.xml']).toEqual(['<version>0.5.0</version>']);
});

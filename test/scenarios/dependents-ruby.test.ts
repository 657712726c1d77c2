// Gems that Bundler takes by path.
import { expect, test } from 'vitest';
import { isOnPath } from '../support/tools.ts';
import { COMMIT, expectAccepted, expectAfter, project } from '../support/workspaces.ts';

const V = '«0.7.2→1.0.0»';
const gemspec = (name, version, rest = '') => `require_relative "${name === 'kite' ? '.' : '..'}/lib/kite/version"
Gem::Specification.new do |s|\n  s.name = "${name}"\n  s.version = ${version}\n  s.summary = "x"\n  s.authors = ["x"]\n${rest}end\n`;
const RULE = '{when: "lib/**", files: lib/kite/version.rb, bump: major}';
const GEMS = {
  'lib/kite/version.rb': `module Kite\n  VERSION = "${V}"\nend\n`,
  'kite.gemspec': gemspec('kite', 'Kite::VERSION'),
  'tail/tail.gemspec': gemspec(
    'tail',
    '"3.0.0"',
    `  s.add_dependency "kite", "~> «0.7→1.0»",\n    ">= «0.7.1→1.0.0»" # 0.7\n`,
  ),
  'site/Gemfile': `gem "kite", "${V}", path: ".."\n# gem "kite", "0.7.2", path: ".."\ngem "tail", path: "../tail"\n`,
};

test('each lock file that takes a gem by path follows, and none that takes it from a registry', () => {
  const files = {
    ...GEMS,
    'site/Gemfile.lock': `PATH\n  remote: ../tail\n  specs:\n    tail (3.0.0)\n      kite («~> 0.7, >= 0.7.1→~> 1.0, >= 1.0.0»)\n
PATH\n  remote: ..\n  specs:\n    kite (${V})\n\nGEM\n  specs:\n    reel (0.7.2)\n\nDEPENDENCIES\n  kite (= ${V})!\n  tail!\n`,
    'gemfiles/old.gemfile.lock': `PATH\n  remote: ..\n  specs:\n    kite (${V})\n`,
    'docs/Gemfile': 'gem "kite", "0.7.2"\n',
    'docs/Gemfile.lock': 'GEM\n  specs:\n    kite (0.7.2)\n\nDEPENDENCIES\n  kite (= 0.7.2)\n',
  };
  for (const script of [COMMIT, `numbump run; ${COMMIT}`]) {
    const box = project(files).repo(RULE, '{when: [tail, site, gemfiles], files: BUILD}').hook();
    box.edit('lib/x').sh(`${script}; numbump check`);
    expectAfter(box, files);
    expect([box.read('BUILD'), box.status()]).toEqual(['5\n', '']);
  }
});

test('Gemfiles and their lock files follow under other names too, and so does one that they load', () => {
  const lock = `PATH\n  remote: ..\n  specs:\n    kite (${V})\n\nDEPENDENCIES\n  kite (= ${V})!\n`;
  const files = {
    ...GEMS,
    'app/Gemfile.next': 'eval_gemfile "Gemfile.shared"\n',
    'app/Gemfile.shared': `path ".." do\n  gem "kite", "${V}"\nend\n`,
    'app/Gemfile.next.lock': lock,
    'app/Gemfile.tt': 'gem "kite", "0.7.2", path: ".."\n',
    'gemfiles/Gemfile-rails.7': `gem "kite", "${V}", path: ".."\n`,
    'gemfiles/Gemfile-rails.7.lock': lock,
  };
  const box = project(files).repo(RULE).hook();
  box.edit('lib/x').sh(`${COMMIT}; numbump check`);
  expectAfter(box, files);
});

test.skipIf(!isOnPath('bundle'))('Bundler accepts the result', { timeout: 120_000 }, () => {
  const files = {
    ...GEMS,
    'reel/reel.gemspec': gemspec('reel', 'Kite::VERSION', '  s.add_dependency "kite", "~> #{Kite::VERSION}"\n'),
    'tail/Gemfile': 'gemspec\ngem "kite", path: ".."\n',
    Gemfile: 'require_relative "lib/kite/version"\ngemspec\ngem "reel", Kite::VERSION, path: "reel"\n',
  };
  const inEach = (command) => `for folder in . site tail; do (cd $folder; ${command}); done`;
  expectAccepted(project(files), files, {
    rule: RULE,
    edited: 'lib/x',
    lock: inEach('bundle lock --local'),
    verify: inEach('BUNDLE_FROZEN=true bundle install --local'),
  });
});

test('the merge driver joins two bumps in a lock file with another name', () => {
  const files = {
    'lib/kite/version.rb': GEMS['lib/kite/version.rb'],
    'kite.gemspec': GEMS['kite.gemspec'],
    'app/Gemfile.next': 'gem "kite", path: ".."\n',
    'app/Gemfile.next.lock': 'PATH\n  remote: ..\n  specs:\n    kite (0.7.2)\n',
  };
  const box = project(files).repo(RULE);
  box.sh(`numbump install; ${COMMIT}; git checkout -qb side; touch lib/a; ${COMMIT}; touch lib/b; ${COMMIT}
    git checkout -q main; touch lib/c; ${COMMIT}; git merge -q --no-edit side`);
  expect(box.head('app/Gemfile.next.lock')).toContain('kite (3.0.0)');
});

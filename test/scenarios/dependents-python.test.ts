// Python projects in a uv workspace, and those that are required by path.
import { expect, test } from 'vitest';
import { isOnPath } from '../support/tools.ts';
import { COMMIT, expectAccepted, expectAfter, expectRun, project, refusalIn } from '../support/workspaces.ts';

const V = '«0.6.0→0.7.0»';
const pyproject = (name, version, rest = '') =>
  `[project]\nname = "${name}"\nversion = "${version}"\nrequires-python = ">=3.8"\n${rest}`;
const RULE = '{each: "libs/*", when: "**", files: pyproject.toml, bump: minor}';
const LINKED = {
  'pyproject.toml': pyproject(
    'root',
    '1.0.0',
    `dependencies = ["Kite_Base[x] >= «0.6, <0.7→0.7, <0.8» ; python_version > '3.0'", "cli~=2.0"]
[project.optional-dependencies]\nall = ['kite-base (~=${V})']
[dependency-groups]\ndev = ["kite-base==«0.6→0.7».*", { include-group = "test" }]\ntest = ["kite-base>=0.1"]
[tool.uv.workspace]\nmembers = ["libs/*"]\nexclude = ["libs/apart"]
[tool.uv.sources]\nkite-base = { workspace = true }\ncli = { workspace = true }\n`,
  ),
  'libs/base/pyproject.toml': pyproject('kite-base', V, '[project.optional-dependencies]\nx = []\n'),
  'libs/cli/pyproject.toml': pyproject('cli', '2.0.0', `dependencies = ["kite-base==${V}"]\n`),
  'site/pyproject.toml': pyproject(
    'site',
    '1.0.0',
    `dependencies = ["kite-base==${V}"]\n[tool.uv.sources]\nkite-base = { path = "../libs/base", editable = true }\n`,
  ),
  'libs/apart/pyproject.toml': pyproject('apart', '1.0.0', 'dependencies = ["kite-base==0.6.0"]\n'),
};

test.each([COMMIT, `numbump run; ${COMMIT}`, `numbump run libs/base/pyproject.toml --bump minor; ${COMMIT}`])(
  'requirements and lock files follow, and are no change to their own project: %s',
  (script) => {
    const files = {
      ...LINKED,
      'site/uv.lock': `[manifest]\nconstraints = [{ name = "kite-base", specifier = "<«0.7→0.8»" }, { name = "x", specifier = "<0.7" }]\n
[[package]]\nname = "kite-base"\nversion = "${V}"\nsource = { editable = "../libs/base" }\n
[[package]]\nname = "x"\nversion = "0.6.0"\nsource = { registry = "https://index.example" }\n`,
    };
    const box = project(files).repo(RULE).hook();
    box.edit('libs/base/x').sh(`${script}; numbump check`);
    expectAfter(box, files);
    expect(box.status()).toBe('');
  },
);

test('a requirement follows a version that is kept in code, in its normal spelling', () =>
  expectRun(
    {
      'pyproject.toml': '[tool.uv.workspace]\nmembers = ["*"]\n',
      'a/pyproject.toml': '[project]\nname = "a"\ndynamic = ["version"]\n[tool.hatch.version]\npath = "a/about.py"\n',
      'a/a/about.py': '__version__ = "«1.0-rc.1→1.0-rc.2»"\n',
      'b/pyproject.toml': pyproject('b', '1.0', 'dependencies = ["a==«1.0rc1→1.0rc2»"]\n'),
    },
    'run',
    'a/a/about.py',
  ));

test("a requirement that Poetry's lock file has hashed is refused", () => {
  const box = project({
    'a/pyproject.toml': pyproject('a', '1.0.0'),
    'b/pyproject.toml': pyproject(
      'b',
      '1.0',
      'dependencies = ["a==1.0.0"]\n[tool.poetry.dependencies]\na.path = "../a"\n',
    ),
    'b/poetry.lock': '',
  });
  expect(refusalIn(box, 'run', 'a/pyproject.toml')).toMatch(/b\/pyproject.toml:5: .*b\/poetry.lock.*"poetry lock"/);
});

test.skipIf(!isOnPath('uv'))('uv accepts the result', { timeout: 120_000 }, () =>
  expectAccepted(project(LINKED), LINKED, {
    rule: RULE,
    edited: 'libs/base/x',
    lock: 'uv lock; uv lock --project site',
    verify: 'uv lock --check; uv lock --check --project site',
  }),
);

test.each(['group.dev.dependencies', 'dev-dependencies'])("a pin follows a path in Poetry's %s", (table) =>
  expectRun(
    {
      'base/pyproject.toml': pyproject('base', V),
      'pyproject.toml': pyproject(
        'app',
        '1.0.0',
        `[dependency-groups]\ndev = ["base==${V}"]\n[tool.poetry.${table}]\nbase = { path = "base" }\n`,
      ),
    },
    ...['set', '0.7.0', 'base/pyproject.toml'],
  ),
);

test('--package takes a name in any spelling that Python does', () => {
  const box = project(LINKED).repo(RULE);
  expect(box.attempt('get', '--package', 'Kite_Base').stdout).toBe('0.6.0\n');
});

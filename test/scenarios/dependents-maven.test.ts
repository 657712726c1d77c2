// biome-ignore-all lint/suspicious/noTemplateCurlyInString: poms have variables of that form
// Maven's intervals, properties, plugins and listed modules.
import { expect, test } from 'vitest';
import { isOnPath } from '../support/tools.ts';
import { COMMIT, expectAfter, expectRun, project, refusalIn } from '../support/workspaces.ts';

const V = '«1.4.0→2.0.0»';
const gav = (artifact, version, group = 'g') =>
  `<groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>`;
const pom = (body) => `<project><modelVersion>4.0.0</modelVersion>${body}</project>\n`;
const uses = (...all) => `<dependencies>${all.map((one) => `<dependency>${one}</dependency>`).join('')}</dependencies>`;
const top = (version, modules, rest = '') =>
  pom(
    `${gav('top', version)}<packaging>pom</packaging><modules>${modules.map((one) => `<module>${one}</module>`).join('')}</modules>${rest}`,
  );
const child = (artifact, rest, version = '1', path = '..') =>
  pom(
    `<parent>${gav('top', version)}<relativePath>${path}</relativePath></parent><artifactId>${artifact}</artifactId>${rest}`,
  );

test.each([
  ['1.4.0-SNAPSHOT', '2.0.0-SNAPSHOT', ['[1.0,2.0)', '[1.0,)', '(,2]', '[«1.0,1.5→2.0.0-SNAPSHOT,2.1»)']],
  ['1.4.0', '2.0.0', ['[«1.0, 2.0→2.0, 3.0»)', `[${V}]`, '[0.1,0.2),[1,2)«→,[2,3)»', '[1,1.5),[2,)', '[0.1,1.0)']],
])("intervals follow by Maven's order: %s to %s", (from, to, intervals) =>
  expectRun(
    {
      'pom.xml': top('1', ['a'], uses(...intervals.map((interval) => gav('a', interval)))),
      'a/pom.xml': pom(gav('a', `«${from}→${to}»`)),
    },
    ...['set', to, 'a/pom.xml'],
  ),
);

test('properties, plugins and listed modules follow, wherever they are', () =>
  expectRun(
    {
      'pom.xml': top(
        '1',
        ['a', 'src/it/b', 'c/other.xml'],
        `<properties><a.version>${V}</a.version><x.version>1.4.0</x.version></properties>`,
      ),
      'a/pom.xml': pom(gav('a', V)),
      'src/it/b/pom.xml': child(
        'b',
        uses(gav('a', '${a.version}'), gav('x', '${x.version}', 'other')),
        '1',
        '../../..',
      ),
      'c/other.xml': child('c', `<build><plugins><plugin>${gav('a', V)}</plugin></plugins></build>`),
      'src/it/sample/pom.xml': child('sample', uses(gav('a', '1.4.0')), '1', '../../..'),
    },
    ...'run a/pom.xml --bump major'.split(' '),
  ));

test("an earlier release of a plugin stays, and so does a version in a plugin's settings", () => {
  const baseline = `<configuration><oldVersion><dependency>${gav('a', '1.4.0')}</dependency></oldVersion></configuration>`;
  const files = {
    'pom.xml': top('1', ['a'], `<build><plugins><plugin>${gav('a', '1.3.0')}${baseline}</plugin></plugins></build>`),
    'a/pom.xml': pom(gav('a', V)),
  };
  const box = project(files).repo('{when: src, files: a/pom.xml, bump: major}');
  box.sh('numbump check; numbump run --force');
  expectAfter(box, files);
});

test('a property that also gives the version of another artifact is refused', () => {
  const shared = `<properties><v>1.4.0</v></properties>${uses(gav('a', '${v}'), gav('x', '${v}', 'other'))}`;
  const box = project({ 'pom.xml': top('1', ['a'], shared), 'a/pom.xml': pom(gav('a', '1.4.0')) });
  expect(refusalIn(box, 'run', 'a/pom.xml')).toMatch(/pom.xml:1: .*also gives the version of other:x/);
});

test('a version and a group are followed through several properties', () => {
  const properties = `<properties><g>g</g><base>${V}</base><v>\${base}</v><loop>\${loop}</loop></properties>`;
  const required = uses(gav('a', '${v}'), gav('a', V, '${g}'), gav('a', '${loop}'));
  expectRun(
    { 'pom.xml': top('1', ['a', 'b'], properties), 'a/pom.xml': pom(gav('a', V)), 'b/pom.xml': child('b', required) },
    ...'run a/pom.xml --bump major'.split(' '),
  );
});

const sibling = uses(gav('a', '${project.version}'));
test.each([
  ['its own requirement', '', sibling],
  ['a property', '<properties><v>${project.version}</v></properties>', uses(gav('a', '${v}'))],
  [
    'a managed requirement',
    `<dependencyManagement>${sibling}</dependencyManagement>`,
    uses('<groupId>g</groupId><artifactId>a</artifactId>'),
  ],
])('modules that ${project.version} ties together in %s are bumped together or not at all', (_, inParent, inChild) => {
  const files = {
    'pom.xml': top('1.4.0', ['a', 'b'], inParent),
    'a/pom.xml': child('a', `<version>${V}</version>`, '1.4.0'),
    'b/pom.xml': child('b', `<version>${V}</version>${inChild}`, '1.4.0'),
  };
  for (const alone of ['a/pom.xml', 'b/pom.xml'])
    expect(refusalIn(project(files), 'run', alone)).toMatch(/b\/pom.xml requires g:a at the version of g:b/);
  expectRun(files, ...'run a/pom.xml b/pom.xml --bump major'.split(' '));
  const box = project(files).repo('{each: "*", when: src, files: pom.xml, bump: major}').hook();
  box.edit('a/src/x').edit('b/src/x').sh(COMMIT);
  expectAfter(box, files);
});

test.skipIf(!isOnPath('mvn'))('Maven accepts the result', { timeout: 120_000 }, () => {
  const imports = `<dependencyManagement>${uses(`${gav('bom', '${bom.version}')}<type>pom</type><scope>import</scope>`)}</dependencyManagement>`;
  const files = {
    'pom.xml': top(V, ['bom', 'src/it/b', 'c/other.xml'], `<properties><bom.version>${V}</bom.version></properties>`),
    'bom/pom.xml': child('bom', '<packaging>pom</packaging>', V),
    'src/it/b/pom.xml': child('b', imports, V, '../../..'),
    'c/other.xml': child('c', uses(gav('b', '[«1,2→2,3»)')), V),
  };
  const box = project(files);
  box.sh('numbump run pom.xml --bump major; mvn -o -q -Dmaven.repo.local="$HOME/m2" validate');
  expectAfter(box, files);
});

const IN_PROPERTY = {
  'pom.xml': top('1', ['a', 'b'], `<properties><revision>${V}</revision></properties>${uses(gav('a', V))}`),
  'a/pom.xml': child('a', '<version>${revision}</version>'),
  'b/pom.xml': child('b', uses(gav('a', V), gav('a', '${revision}'), gav('other', '1.4.0'))),
};

test('a pin follows a module whose version is a property', () => {
  expectRun(IN_PROPERTY, 'set', '2.0.0', 'pom.xml', '--key', 'project.properties.revision');
  const box = project(IN_PROPERTY).repo(
    '{when: "a/**", files: pom.xml, key: project.properties.revision, bump: major}',
  );
  box.hook().write('a/A.java', '').sh(`${COMMIT}; numbump check`);
  expectAfter(box, IN_PROPERTY);
});

test('a run on a named file is not advised to change a rule', () => {
  const box = project({
    'pom.xml': top('1', ['a', 'b'], uses(gav('a', '(1.0,2.0)'), gav('b', '1'))),
    'a/pom.xml': pom(gav('a', '1.4.0')),
    'b/pom.xml': pom(gav('b', '1.4.0') + uses(gav('a', '${project.version}'))),
  });
  expect(refusalIn(box, 'set', '2.0.0', 'a/pom.xml')).toMatch(/into that requirement\n?$/);
});

import type { NamedText } from '../basics/position.ts';
import { type Lock, versionsOf } from '../dependents/lock-files.ts';
import type { Dependents } from '../dependents/workspace.ts';
import { ASSIGNED, QUOTED, readCode, resolved, type Setting, TOP_LEVEL, withEchoes } from '../locators/code.ts';
import { joinParts, splitVersions } from '../locators/constants.ts';
import { withFirstParts } from '../locators/derived.ts';
import { loadReader, selectIn, selectKey, textAt } from '../locators/key.ts';
import { fieldOf, scalarOf } from '../locators/key-path.ts';
import type { Hit } from '../locators/types.ts';
import { matching, type NumberRules, without } from '../schemes/number-rules.ts';
import { normalisePep440, PEP440_STAGE } from '../schemes/version.ts';
import type { Ecosystem } from './ecosystem.ts';

/** A project's name as Python's tools compare it. */
export const pythonName = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '-');

const lock: Lock = {
  files: ['uv.lock'],
  format: 'toml',
  entries: (roots) =>
    selectKey(roots, 'package[*]').flatMap((entry) => {
      const folder = ['editable', 'virtual', 'directory']
        .map((kind) => textAt([entry], `source.${kind}`))
        .find(Boolean);
      return folder ? versionsOf(`${fieldOf(entry, 'name')} ${folder}`, entry) : [];
    }),
  namesOf: async ({ roots, folder }) => [`${pythonName(textAt(roots, 'project.name') ?? '')} ${folder || '.'}`],
  spell: normalisePep440,
};

const VARIABLE = String.raw`^(?<name>\w+)[ \t]*(?::[^=\r\n]+)?=[ \t]*(?:\w+[ \t]*=[ \t]*)?${ASSIGNED}`;
const TUPLE = String.raw`(?i)^_*version(?:_info|_tuple)?_*[ \t]*(?::[^=\r\n]+)?=[ \t]*\([ \t]*(?<n>\d+(?:,[ \t]*\d+){1,3})[ \t]*[,)]`;

const tupleParts = ({ start, value }: Hit): Hit =>
  joinParts([...value.matchAll(/\d+/g)].map((part) => ({ start: start + part.index, value: part[0] })));

function moduleVersion(text: string): Hit[] {
  const find = readCode(text, 'hash');
  const variables = find(VARIABLE, TOP_LEVEL);
  const named = (name: string): Setting[] => variables.filter((variable) => variable.name === name);
  const declared = resolved(named('__version__'), () => variables);
  const strings = [declared, named('VERSION'), named('version')].find((hits) =>
    hits.some(({ value }) => /^v?\d+[.!]/.test(value)),
  );
  const split = [...find(TUPLE).map(tupleParts), ...splitVersions(variables)];
  // Sphinx's conf.py has the whole version in `release`, and may have only its first parts in `version`.
  const releases = named('release').filter(({ value }) => strings && value.startsWith(`${strings[0].value}.`));
  if (strings && releases.length) return withFirstParts(releases, strings);
  if (strings)
    return withEchoes(withFirstParts(strings, split), [
      ...named('release'),
      ...named('VERSION').filter((one) => !strings.includes(one)),
    ]);
  return split.length ? split.filter(({ value }) => value === split[0].value) : declared;
}

function setupVersion(text: string): Hit[] {
  const find = readCode(text, 'hash');
  const argument = find(String.raw`\bversion\s*=\s*${ASSIGNED}`, /(^|\W)setup\($/);
  // The arguments may be gathered first, for `setup(**arguments)`.
  const gathered = find(String.raw`(?:\bversion\s*=|["']version["']\s*:)\s*${QUOTED}`, /^(dict\(|\{)$/);
  const declared = resolved(argument.length ? argument : gathered, () => find(VARIABLE, TOP_LEVEL));
  if (declared.some(({ value }) => /^v?\d/.test(value))) return declared;
  const hits = moduleVersion(text);
  return hits.length ? hits : declared;
}

const VERSION_MODULES = ['__init__', '__version__', '_version', 'version', '__about__'];

/** The files that a dotted name may stand for, and those from which a package may import its version. */
function modulePaths(name: string | undefined): string[] {
  const path = name?.replaceAll('.', '/').replaceAll('-', '_');
  if (!path) return [];
  const files = [`${path}.py`, ...VERSION_MODULES.map((module) => `${path}/${module}.py`)];
  return ['', 'src/', 'lib/'].flatMap((root) => files.map((file) => root + file));
}

const attributePaths = (attribute?: string): string[] => modulePaths(attribute?.replace(/\.\w+$/, ''));

async function dynamicSources(file: NamedText): Promise<string[]> {
  const roots = (await loadReader('toml'))(file);
  const at = (key: string): string | undefined => textAt(roots, key);
  const paths = [
    'tool.hatch.version.path',
    'tool.pdm.version.path',
    'tool.pdm.version.from',
    'tool.setuptools.dynamic.version.file',
    'tool.setuptools.dynamic.version.file[0]',
  ].flatMap((key) => at(key) ?? []);
  const module = at('tool.flit.module.name') ?? at('tool.flit.metadata.module') ?? at('project.name');
  return [
    ...paths,
    ...attributePaths(at('tool.setuptools.dynamic.version.attr')),
    ...(at('build-system.build-backend')?.startsWith('flit') ? modulePaths(module) : []),
  ];
}

async function directiveSources(file: NamedText): Promise<string[]> {
  const [node] = selectIn('pythonIni', (await loadReader('pythonIni'))(file), 'metadata.version');
  const [, directive, target] = /^(attr|file):\s*(\S+)/.exec(scalarOf(node)?.raw ?? '') ?? [];
  return directive === 'file' ? [target] : attributePaths(target);
}

/** The files from which a setup.py may read its version: those that it names, and its own package's modules. */
function scriptSources({ text }: NamedText): string[] {
  const named = [...text.matchAll(/["']([\w./-]*(?:VERSION(?:\.txt)?|(?:version|about|init)_*\.py))["']/g)];
  const [name] = readCode(text, 'hash')(String.raw`\bname\s*=\s*${QUOTED}`, /(^|\W)setup\($/);
  const imported = /^from ([\w.]+) import .*version/im.exec(text)?.[1];
  return [...named.map((match) => match[1]), ...modulePaths(imported), ...modulePaths(name?.value.toLowerCase())];
}

const tagTools =
  /setuptools[-_]scm|use_scm_version|hatch-vcs|(?:poetry|uv)-dynamic-versioning|versioneer|versioningit|setuptools-git-versioning|flit[-_]scm|\bpbr\b|(?<=source\s*=\s*")scm(?=")/;

const takes = 'versions such as 1.2.3, 1.2.3rc1, 1.2.3.post1 or 1.2.3.dev0';

/** Source: "Version specifiers" in the Python Packaging User Guide. */
const PEP_440: NumberRules = {
  reader: 'PEP 440',
  dialect: 'pep440',
  form: [
    matching(/^v?(?:\d+!)?\d[^,]*$/i, takes),
    {
      takes,
      accepts: (value) =>
        PEP440_STAGE.test(value.replace(/^\D*(?:\d+!)?\d+(?:\.\d+)*|\+[\da-z]+(?:[-_.][\da-z]+)*$/gi, '')),
    },
    without(/\+/, 'no + suffix in a version that is published'),
  ],
  build: 'fourth part',
};

const dependents: Dependents = {
  manifest: 'pyproject.toml',
  locks: lock.files,
  versionFiles: dynamicSources,
  load: () => import('../dependents/python.ts'),
};

export const python: Ecosystem = {
  name: 'python',
  presets: [
    {
      files: ['pyproject.toml'],
      format: 'toml',
      keys: ['project.version', 'tool.poetry.version'],
      rules: PEP_440,
      lock,
      dependents,
      hint: 'A dynamic version is probably in a __version__ line or a git tag: name that file',
      leadsTo: dynamicSources,
      tagTools,
    },
    {
      files: ['setup.cfg'],
      format: 'pythonIni',
      keys: ['metadata.version'],
      rules: PEP_440,
      hint: 'The real one is probably in the file or module that setup.cfg names, or in pyproject.toml',
      leadsTo: directiveSources,
      tagTools,
    },
    {
      files: ['setup.py'],
      setting: 'version in setup()',
      find: setupVersion,
      rules: PEP_440,
      hint: 'The real one is probably in a __version__ line, setup.cfg, pyproject.toml or a git tag',
      leadsTo: scriptSources,
      tagTools,
    },
    {
      files: ['*.py'],
      isBroad: true,
      setting: '__version__',
      find: moduleVersion,
      dependents,
      rules: PEP_440,
      likely: /^(src\/)?([^/]+\/)?(__init__|_*version_*|__about__)\.py$/,
    },
  ],
  workspaces: [{ file: 'pyproject.toml', keys: ['tool.uv.workspace.members[*]'] }],
};

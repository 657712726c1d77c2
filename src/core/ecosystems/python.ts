import { selectKey, textAt } from '../locators/key.ts';
import { fieldOf } from '../locators/key-path.ts';
import { normalisePep440 } from '../schemes/version.ts';
import type { Ecosystem } from './ecosystem.ts';
import { type Lock, versionsOf } from './lock-files.ts';

const pythonName = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '-');

const lock: Lock = {
  files: ['uv.lock'],
  format: 'toml',
  entries: (roots, wanted = () => true) =>
    selectKey(roots, 'package[*]').flatMap((entry) => {
      const folder = ['editable', 'virtual', 'directory']
        .map((kind) => textAt([entry], `source.${kind}`))
        .find(Boolean);
      return folder && wanted(`${fieldOf(entry, 'name')} ${folder}`) ? versionsOf(entry) : [];
    }),
  namesOf: async ({ roots, folder }) => [`${pythonName(textAt(roots, 'project.name') ?? '')} ${folder || '.'}`],
  spell: normalisePep440,
};

export const python: Ecosystem = {
  name: 'python',
  presets: [
    {
      files: ['pyproject.toml'],
      format: 'toml',
      keys: ['project.version', 'tool.poetry.version'],
      dialect: 'pep440',
      lock,
      hint: 'A dynamic version is probably in a __version__ line or a git tag: use match on that file',
    },
    {
      files: ['setup.cfg'],
      format: 'pythonIni',
      keys: ['metadata.version'],
      dialect: 'pep440',
      hint: 'The real one is probably in the file or module that setup.cfg names, or in pyproject.toml',
    },
  ],
  workspaces: [{ file: 'pyproject.toml', keys: ['tool.uv.workspace.members[*]'] }],
};

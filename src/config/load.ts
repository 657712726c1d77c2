import { basename, dirname, join, resolve } from 'node:path';
import { NumbumpError } from '../core/basics/errors.ts';
import { checkSize, MAX_CONFIG_BYTES, MAX_FILE_BYTES } from '../core/basics/limits.ts';
import { isInsideGit } from '../core/paths/path-set.ts';
import type { Rule } from '../core/rules/rule.ts';
import { type Repository, requireRepository } from '../git/repository.ts';
import { isProjectFile, readProjectFile } from '../git/sparse.ts';
import { keepConfig, readKeptConfig } from '../state/kept-config.ts';
import { foldersUp, pathWithin, realLocation } from '../system/files.ts';
import { type Document, parseDocument } from './document.ts';
import { compileRule } from './rules.ts';
import type { ConfigData } from './schema.ts';

export interface Config {
  repository: Repository;
  /** The file's absolute location, and its name in messages. */
  location: string;
  path: string;
  /** The folder that its paths start from. */
  folder: string;
  /** The files that it was read from: itself, past any link, and the rules files that it names. */
  sources: string[];
  /** The config as it is written, and its rules ready to run. */
  data: ConfigData;
  rules: Rule[];
  base?: string;
  stage: boolean;
  debounce: number;
  /** Keeps the parsed file for later runs. Undefined where there is no need. */
  keep?(): void;
}

export const CONFIG_NAMES: string[] = [
  '.numbumprc',
  '.numbumprc.yaml',
  '.numbumprc.yml',
  '.numbumprc.json',
  'package.json',
];

async function readManifest(repository: Repository, location: string, path: string): Promise<Document | undefined> {
  const file = readProjectFile(repository, location, path, MAX_FILE_BYTES);
  // As a dependency, numbump is followed by a version. A package.json without our config is none of our business.
  if (!/"numbump"\s*:\s*[^\s"]/.test(file.text)) return undefined;
  checkSize(path, file.bytes.length, MAX_CONFIG_BYTES);
  return parseDocument(file, 'numbump');
}

const nameOf = ({ root }: Repository, location: string): string => pathWithin(root, location) ?? location;

function compileValid(repository: Repository, location: string, document: Document, data: ConfigData): Config {
  const { root } = repository;
  const { rules, base, stage = true, debounce = 50 } = data;
  // The paths of a config that is kept outside the work tree start from the root.
  const home = pathWithin(root, dirname(location));
  const context = {
    repository,
    document,
    folder: home === undefined || isInsideGit(home) ? '' : home,
    sources: [pathWithin(root, realLocation(location)) ?? location],
  };
  const compiled = rules.map((rule, index) => compileRule(rule, index, context));
  const { folder, sources } = context;
  return {
    repository,
    location,
    path: nameOf(repository, location),
    folder,
    sources,
    data,
    rules: compiled,
    base,
    stage,
    debounce,
  };
}

export async function compileConfig(repository: Repository, location: string, document: Document): Promise<Config> {
  // A config that was kept is valid already, so most commits do without the schema.
  const { validate } = await import('./validate.ts');
  return compileValid(repository, location, document, validate(document));
}

async function readConfig(repository: Repository, location: string): Promise<Config | undefined> {
  const path = nameOf(repository, location);
  if (basename(location) === 'package.json') {
    const document = await readManifest(repository, location, path);
    return document && compileConfig(repository, location, document);
  }
  const file = readProjectFile(repository, location, path, MAX_CONFIG_BYTES);
  const kept = readKeptConfig(repository, file);
  if (kept) return compileValid(repository, location, kept, kept.data as ConfigData);
  const document = await parseDocument(file);
  if (!document) return undefined;
  const config = await compileConfig(repository, location, document);
  return { ...config, keep: () => keepConfig(repository, file, { ...document, data: config.data }) };
}

/** The named config, or else the nearest one from a folder up to the repository's root. */
export async function findConfig(repository: Repository, cwd: string, file?: string): Promise<Config | undefined> {
  if (file !== undefined) {
    const location = resolve(cwd, file);
    const config = await readConfig(repository, join(realLocation(dirname(location)), basename(location)));
    if (!config) throw new NumbumpError(`${file}: there is no "numbump" field with a config in it`);
    return config;
  }
  for (const folder of foldersUp(realLocation(cwd)).filter(
    (candidate) => pathWithin(repository.root, candidate) !== undefined,
  )) {
    for (const location of CONFIG_NAMES.map((name) => join(folder, name))) {
      const config = isProjectFile(repository, location) && (await readConfig(repository, location));
      if (config) return config;
    }
  }
  return undefined;
}

export async function loadConfig(cwd: string, file?: string): Promise<Config> {
  const config = await findConfig(requireRepository(cwd), cwd, file);
  if (config) return config;
  throw new NumbumpError(
    'no config (.numbumprc) was found here or above. Write one with "numbump init", or name files: numbump run FILE',
  );
}

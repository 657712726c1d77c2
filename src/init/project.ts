// Where a first config belongs, and the steps that write it.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Document, parseDocument } from '../config/document.ts';
import { type Config, compileConfig, findConfig } from '../config/load.ts';
import { ancestorsOf, childOf, parentOf } from '../core/glob.ts';
import { decode } from '../core/text/encoding.ts';
import { PlacedError } from '../core/text/position.ts';
import { asBytes } from '../install/block.ts';
import { findManifest, SCHEMA_COPY } from '../install/install.ts';
import type { Setup } from '../install/setup.ts';
import { pathWithin, realLocation, relativePath } from '../system/files.ts';
import { detect, type Proposal } from './detect.ts';
import { renderConfig } from './render.ts';

interface Project {
  folder: string;
  /** Where the config goes. */
  location: string;
  proposals: Proposal[];
  /** It has no version yet, so a file is made for one. */
  isBlank: boolean;
}

const FIRST_VERSION = { path: 'VERSION', kind: 'version', value: '0.1.0' };

/** The project is the nearest folder that holds a version, or else the whole repository. */
export async function findProject(setup: Setup, cwd: string, file?: string): Promise<Project> {
  const { repository } = setup;
  const named = file === undefined ? undefined : realLocation(resolve(cwd, file));
  const start = pathWithin(repository.root, named ? dirname(named) : realLocation(cwd)) ?? '';
  const existing = named && existsSync(named) ? named : (await findConfig(repository, setup.locate(start)))?.location;
  if (existing)
    throw new PlacedError(
      setup.nameOf(existing),
      'a config already exists, and was left as it is. To add the hook, run "numbump install"',
    );

  const at = (folder: string): Pick<Project, 'folder' | 'location'> => ({
    folder,
    location: named ?? setup.locate(childOf(folder, '.numbumprc')),
  });
  for (const folder of named ? [start] : [start, ...ancestorsOf(start)]) {
    const proposals = await detect(repository, folder);
    if (proposals.length) return { ...at(folder), proposals, isBlank: false };
  }
  const home = at(named ? start : '');
  const path = childOf(home.folder, FIRST_VERSION.path);
  if (setup.read(path) !== undefined)
    throw new PlacedError(
      path,
      'no version was found, here or elsewhere. Put one value in this file, or write .numbumprc by hand',
    );
  return {
    ...home,
    proposals: [{ name: 'version', watches: '', files: [FIRST_VERSION.path], found: [FIRST_VERSION] }],
    isBlank: true,
  };
}

/** A path that is the same in every clone. */
function schemaPath(setup: Setup, folder: string): string {
  const manifest = findManifest(setup, folder);
  const schema = manifest
    ? childOf(parentOf(manifest), 'node_modules/numbump/config/schema.json')
    : `.git/${SCHEMA_COPY}`;
  return relativePath(setup.locate(folder), setup.locate(schema));
}

export async function addConfig(setup: Setup, { folder, location, proposals, isBlank }: Project): Promise<Config> {
  const text = renderConfig(proposals, schemaPath(setup, folder));
  if (isBlank) setup.write(childOf(folder, FIRST_VERSION.path), `${FIRST_VERSION.value}\n`);
  setup.write(location, asBytes(text));
  return compileConfig(
    setup.repository,
    location,
    (await parseDocument(decode('.numbumprc', Buffer.from(text)))) as Document,
  );
}

// Where a first config belongs, and the steps that write it.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Config, findConfig } from '../config/load.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { PlacedError } from '../core/basics/position.ts';
import { ancestorsOf, childOf, parentOf } from '../core/paths/glob.ts';
import { asBytes } from '../install/block.ts';
import { SCHEMA_COPY } from '../install/install.ts';
import { findManifest } from '../install/places.ts';
import type { Setup } from '../install/setup.ts';
import { pathWithin, realLocation, relativePath } from '../system/files.ts';
import { isManifestName } from './manifests.ts';
import { type FoundPlace, placeIn } from './places/place.ts';
import { describeLeftOut, renderConfig } from './render.ts';
import { type Survey, surveyFolder } from './survey.ts';
import { compileText } from './trial.ts';

export interface Project extends Survey {
  folder: string;
  /** Where the config goes. */
  location: string;
  /** If the project has no version yet, this one is written to a new VERSION file. */
  firstVersion?: string;
}

const VERSION_FILE = 'VERSION';

/** The project is the nearest folder that holds a manifest with a version, or else the whole repository. */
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
  if (file?.endsWith('.json'))
    throw new PlacedError(
      file,
      '"init" writes YAML, which a .json file cannot hold. Leave out --config, or give a name such as .numbumprc.yaml',
    );

  const at = (folder: string): Pick<Project, 'folder' | 'location'> => ({
    folder,
    location: named ?? setup.locate(childOf(folder, '.numbumprc')),
  });
  const surveys: Survey[] = [];
  for (const folder of named ? [start] : [start, ...ancestorsOf(start)]) {
    const survey = await surveyFolder(repository, folder, at(folder).location);
    // A version in a source file belongs to the project around it.
    const seen = [...survey.proposals.map(({ homes }) => homes[0]), ...survey.leftOut];
    if (folder && !named && !(survey.proposals.length && seen.some(({ path }) => isManifestName(path)))) continue;
    if (survey.proposals.length) return { ...at(folder), ...survey };
    if (survey.hasVersion)
      throw new NumbumpError(
        `no rule could be written. ${describeLeftOut(survey.leftOut).join('. ')}. Fix that, or write .numbumprc by hand`,
      );
    surveys.unshift(survey);
  }
  const home = at(named ? start : '');
  const path = childOf(home.folder, VERSION_FILE);
  if (setup.read(path) !== undefined)
    throw new PlacedError(
      path,
      'no version was found, here or elsewhere. Put one value in this file, or write .numbumprc by hand',
    );
  const [survey] = surveys;
  const firstVersion = survey.tagged ?? '0.1.0';
  const place = (await placeIn({ path: VERSION_FILE, text: firstVersion }, {})) as FoundPlace;
  const why = 'no version was found, so this file was made for one';
  return {
    ...home,
    ...survey,
    firstVersion,
    proposals: [{ name: 'version', watches: '', homes: [place], why, copies: [] }],
  };
}

/** A path that is the same in every clone: in the project's own numbump, or else the copy that `install` keeps. */
function schemaPath(setup: Setup, folder: string): string {
  const installed = childOf(parentOf(findManifest(setup, folder) ?? ''), 'node_modules/numbump/config/schema.json');
  const schema = existsSync(setup.locate(installed)) ? installed : `.git/${SCHEMA_COPY}`;
  return relativePath(setup.locate(folder), setup.locate(schema));
}

export function addConfig(setup: Setup, project: Project): Promise<Config> {
  const { folder, location, firstVersion } = project;
  const text = renderConfig(project, schemaPath(setup, folder));
  if (firstVersion) setup.write(childOf(folder, VERSION_FILE), `${firstVersion}\n`);
  setup.write(location, asBytes(text));
  return compileText(setup.repository, location, text);
}

// Finds the versions that a project keeps, and proposes a rule for each. History decides where it can, then presets.

import { rulesByPresets } from './by-presets.ts';
import { rulesByReleases } from './by-releases.ts';
import type { ProjectFiles } from './files.ts';
import { findManifests, findWorkspaces, isPlaceholder } from './manifests.ts';
import { findVersionHistories } from './past/histories.ts';
import type { Past } from './past/past.ts';
import type { Findings } from './proposal.ts';
import type { Settings } from './tools/tool.ts';

export async function detect(files: ProjectFiles, past: Past, settings: Settings | undefined): Promise<Findings> {
  const found = await findManifests(files);
  const workspaces = await findWorkspaces(found, files);
  const manifests = found.filter((manifest) => !isPlaceholder(manifest));
  const histories = await findVersionHistories(files, manifests, past, settings?.home);
  const { proposals, leftOut } = histories.length
    ? await rulesByReleases(histories, { files, past, manifests, workspaces, settings })
    : rulesByPresets(manifests, workspaces, files);
  const placeholders = found.filter(isPlaceholder).map(({ path }) => ({ path, why: '0.0.0 is a placeholder' }));
  return { proposals, leftOut: [...(settings?.leftOut ?? []), ...leftOut, ...placeholders] };
}

// Charts that require one another from a `file://` repository, or from their own charts/ folder.
// A chart's id is its folder.
import type { Node } from '../formats/tree.ts';
import { selectKey } from '../locators/key.ts';
import { childOf, nameOf } from '../paths/glob.ts';
import { digestOf } from './helm-digest.ts';
import { findManifests, hitAt, holder, homeAt, type Manifest, pathFrom, requirement } from './manifests.ts';
import { helmAdmits } from './range-rules.ts';
import { raiseRange } from './ranges.ts';
import type { Raise, Requirement, Scope, Workspace } from './workspace.ts';

/** A chart of `apiVersion: v1` keeps its dependencies in requirements.yaml. */
const LOCKS: Record<string, string> = { 'Chart.lock': 'Chart.yaml', 'requirements.lock': 'requirements.yaml' };

const raise: Raise = (range, move) => raiseRange(range, move, helmAdmits);

/** A lock file has the version of a chart from a repository, but repeats the range of one from charts/. */
function requirementsOf(roots: Node[], { path, folder }: Manifest): Requirement[] {
  return selectKey(roots, 'dependencies[*]').flatMap((node) => {
    const [name, repository] = ['name', 'repository'].map((key) => hitAt([node], key)?.value);
    const place = repository ? /^file:\/\/(.*)/.exec(repository)?.[1] : `charts/${name}`;
    const follow: Raise = repository && nameOf(path) in LOCKS ? (_, { version }) => version : raise;
    return requirement(hitAt([node], 'version'), place && pathFrom(folder, place), follow);
  });
}

export async function open(scope: Scope): Promise<Workspace> {
  const found = await findManifests(scope, Object.entries(LOCKS).flat(), 'yaml');
  const charts = found.filter(({ path }) => nameOf(path) === 'Chart.yaml');
  const folders = new Set(charts.map(({ folder }) => folder));
  // Ansible and Python have files of these names too.
  const holders = found
    .filter(({ folder }) => folders.has(folder))
    .map((file) => {
      const manifest = LOCKS[nameOf(file.path)];
      const digest = manifest ? digestOf(childOf(file.folder, manifest), file.read) : undefined;
      return holder(file, (roots) => requirementsOf(roots, file), digest);
    });
  return { homes: charts.flatMap((chart) => homeAt(chart.folder, chart, 'version')), holders: new Map(holders) };
}

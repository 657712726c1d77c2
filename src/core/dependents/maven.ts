// The modules of a Maven build. A module's id is `groupId:artifactId`.
import type { Node } from '../formats/tree.ts';
import { childOf } from '../glob.ts';
import { loadReader, selectKey, textAt } from '../locators/key.ts';
import { fieldOf, scalarOf } from '../locators/key-path.ts';
import { compareVersions } from '../schemes/order.ts';
import { hitAt, type Manifest, pathFrom, pathsNamed, readManifests } from './manifests.ts';
import { npmAdmits } from './range-rules.ts';
import { raiseRange } from './ranges.ts';
import type { Home, Move, Requirement, RequiringFile, Scope, Workspace } from './workspace.ts';

const SCOPES = ['project', 'project.profiles.profile'];
const LISTS = ['dependencies.dependency', 'dependencyManagement.dependencies.dependency'];
const INTERVAL = /^([[(])\s*([^,\s]*)(\s*,\s*)([^,\s]*)\s*([\])])$/;

const groupOf = (roots: Node[]): string | undefined =>
  textAt(roots, 'project.groupId') ?? textAt(roots, 'project.parent.groupId');
const idOf = (roots: Node[]): string => `${groupOf(roots)}:${textAt(roots, 'project.artifactId')}`;
const inScopes = (roots: Node[], key: string): Node[] => SCOPES.flatMap((scope) => selectKey(roots, `${scope}.${key}`));

function idNamedBy(node: Node, roots: Node[]): string {
  const group = fieldOf(node, 'groupId')?.replace(/^\$\{(project\.(parent\.)?)?groupId\}$/, () => groupOf(roots) ?? '');
  return `${group}:${fieldOf(node, 'artifactId')}`;
}

function requirementsOf(roots: Node[]): Omit<Requirement, 'raise'>[] {
  return [...selectKey(roots, 'project.parent'), ...LISTS.flatMap((list) => inScopes(roots, list))].flatMap((node) => {
    const version = hitAt([node], 'version');
    return version && /^[[(\d][^$]*$/.test(version.value) ? { ...version, id: idNamedBy(node, roots) } : [];
  });
}

function raiseInterval(text: string, move: Move): string {
  const [, left, low, comma, high, right] = INTERVAL.exec(text) ?? [];
  if (!comma) return text.replace(/^\[[^,]*\]$/, () => `[${move.version}]`);
  const version = /^\d+(\.\d+){0,2}/.exec(move.version)?.[0].split('.').concat('0', '0').slice(0, 3).join('.') ?? '';
  const bounds = [low && `>${left === '[' ? '=' : ''}${low}`, high && `<${right === ']' ? '=' : ''}${high}`];
  const raised = raiseRange(bounds.join(' '), { ...move, version }, npmAdmits).replace(/[<>=]/g, '');
  return raised === `${low} ${high}` ? text : left + raised.replace(' ', comma) + right;
}

function raise(text: string, move: Move): string {
  if (!/^\d/.test(text)) return raiseInterval(text, move);
  // One that was behind even before the move stands for a published version.
  return move.former !== undefined && compareVersions(text, move.former) < 0 ? text : move.version;
}

/** Samples and integration tests have poms too. Those of the build list modules, are listed, or have their parent here. */
function reactorOf(poms: Manifest[]): Manifest[] {
  const pomAt = (folder: string, relative: string): string =>
    relative.endsWith('.xml') ? pathFrom(folder, relative) : childOf(pathFrom(folder, relative), 'pom.xml');
  const ids = new Map(poms.map(({ path, roots }) => [path, idOf(roots)]));
  const members = new Set(
    poms.flatMap(({ path, folder, roots }) => {
      const modules = inScopes(roots, 'modules.module').map((node) => pomAt(folder, scalarOf(node)?.raw ?? ''));
      const [parent] = selectKey(roots, 'project.parent');
      const above = parent && pomAt(folder, fieldOf(parent, 'relativePath') ?? '..');
      const parents = above && above !== path && ids.get(above) === idNamedBy(parent, roots) ? [above] : [];
      return modules.length || parents.length ? [path, ...modules, ...parents] : [];
    }),
  );
  return poms.filter(({ path }) => members.has(path));
}

export async function open({ root: top, files }: Scope): Promise<Workspace> {
  const [paths, read] = await Promise.all([files.list(top), loadReader('xml')]);
  const sources = pathsNamed(['pom.xml'], paths).filter((path) => !/(^|\/)(src\/(it|test|main)|target)\//.test(path));
  const poms = reactorOf(await readManifests(sources, 'xml', files));
  const byId = new Map(poms.map((pom) => [idOf(pom.roots), pom]));
  const homeOf = (pom: Manifest | undefined, depth = 0): Home | undefined => {
    if (!pom || depth > poms.length) return undefined;
    const [version, [parent]] = [hitAt(pom.roots, 'project.version'), selectKey(pom.roots, 'project.parent')];
    if (version) return { path: pom.path, hit: version };
    return parent && homeOf(byId.get(idNamedBy(parent, pom.roots)), depth + 1);
  };
  const workspace = { homes: new Map<string, Home>(), holders: new Map<string, RequiringFile>() };
  for (const pom of poms) {
    const home = homeOf(pom);
    if (home) workspace.homes.set(idOf(pom.roots), home);
    workspace.holders.set(pom.path, {
      requirements: (file) => requirementsOf(read(file)).map((found) => ({ ...found, raise })),
    });
  }
  return { ...workspace, homes: [...workspace.homes] };
}

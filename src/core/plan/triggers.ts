// Which changes set a rule off.

import { holds } from '../rules/folders.ts';
import { type Owners, withoutOwnedValues } from '../rules/owners.ts';
import type { FileChange, Request, RuleInFolder, Snapshot, Workspace } from '../rules/rule.ts';
import { readText } from '../rules/rule.ts';

export interface Context {
  workspace: Workspace;
  request: Request;
  owners: Owners;
}

async function changesOnlyOwnedValues(
  { path, kind }: FileChange,
  base: Snapshot,
  { workspace, owners }: Context,
): Promise<boolean> {
  const claims = kind === 'modified' ? await owners.of(path) : [];
  if (!claims.length) return false;
  const [old, now] = await Promise.all([readText(base, path), readText(workspace.subject, path)]);
  if (!old || !now) return false;
  const [a, b] = await Promise.all([withoutOwnedValues(old, claims), withoutOwnedValues(now, claims)]);
  // git may convert line ends between a commit and the work tree.
  return workspace.subject.kind === 'index' ? a === b : a.replaceAll('\r\n', '\n') === b.replaceAll('\r\n', '\n');
}

export const countsSaves = ({ rule }: RuleInFolder, { saves }: Request): boolean =>
  rule.per === 'save' && saves !== undefined;

/** The paths among `changes` that trigger the scope. Where one is enough, the list may stop there. */
export async function findTriggers(scope: RuleInFolder, changes: FileChange[], context: Context): Promise<string[]> {
  const { rule, folder } = scope;
  const { workspace, request } = context;
  const matches = (path: string): boolean => rule.when?.has(folder, path) ?? holds(rule, folder, path, workspace);
  if (countsSaves(scope, request)) return [...(request.saves ?? [])].filter(matches);

  const base = workspace.baseline(rule)?.snapshot;
  if (!base) return [];
  const candidates = changes.filter(({ path }) => (request.saves?.has(path) ?? true) && matches(path));
  if (rule.when && request.depth !== 'survey') {
    // Most commits hold a change that no rule owns, and then no file need be read.
    for (const { path, kind } of candidates) {
      if (kind !== 'modified' || !(await context.owners.of(path)).length) return [path];
    }
  }
  const owned = await Promise.all(candidates.map((change) => changesOnlyOwnedValues(change, base, context)));
  return candidates.filter((_, index) => !owned[index]).map(({ path }) => path);
}

// The reading half of the planner: for each rule and folder, what triggers it and which values it has.
import { ignoreFault, NumbumpError } from '../errors.ts';
import { everyFolder, foldersAround, holds, looksOutside, noFilesError, targetsOf } from '../rules/folders.ts';
import { locksOf, type Owner } from '../rules/owners.ts';
import type { FileChange, Rule, RuleInFolder } from '../rules/rule.ts';
import { type Context, findTriggers } from './triggers.ts';
import { openSite, type Site } from './values.ts';

export interface Finding {
  scope: RuleInFolder;
  triggers: string[];
  /** The files whose values were read, and those among them that are owed a bump. */
  sites: Site[];
  triggered: Site[];
  /** Whether the rule looks here at all because of a change. */
  touched: boolean;
  /** Only a survey carries on past a fault. */
  fault?: NumbumpError;
}

/** The scopes to look at, each with the changes that may concern it. */
async function scopesToVisit(rule: Rule, { workspace, request }: Context): Promise<Map<RuleInFolder, FileChange[]>> {
  const changes = workspace.baseline(rule)?.changes ?? [];
  const wantsAll = request.force || request.depth === 'survey' || (request.depth && rule.sync.length);
  if (looksOutside(rule)) return new Map((await everyFolder(rule, workspace)).map((scope) => [scope, changes]));
  const byFolder = new Map<string, FileChange[]>();
  for (const { folder } of wantsAll ? await everyFolder(rule, workspace) : []) byFolder.set(folder, []);
  for (const path of request.saves ?? []) for (const { folder } of foldersAround(rule, path)) byFolder.set(folder, []);
  for (const change of changes) {
    for (const { folder } of foldersAround(rule, change.path))
      byFolder.get(folder)?.push(change) ?? byFolder.set(folder, [change]);
  }
  return new Map([...byFolder].map(([folder, own]) => [{ rule, folder }, own]));
}

/** A triggered rule that has no value anywhere is a mistake, not a success. */
async function checkHasFiles(
  scope: RuleInFolder,
  miss: (() => unknown) | undefined,
  { workspace }: Context,
): Promise<void> {
  if (!scope.rule.each) throw miss?.() ?? noFilesError(scope, 'files');
  const scopes = await everyFolder(scope.rule, workspace);
  // A folder may lack the file, or be on its way out, as long as another has it.
  for (const other of scopes) {
    if ((await targetsOf(other.rule, other, workspace)).some(({ path }) => workspace.exists(path))) return;
  }
  if (scopes.length > 1 || scopes[0]?.folder === scope.folder) throw noFilesError(scope, 'each');
}

async function inspect(finding: Finding, changes: FileChange[], context: Context): Promise<void> {
  const { scope } = finding;
  const { rule, folder } = scope;
  const { workspace, request } = context;
  const triggers = request.force || request.idle?.has(rule) ? [] : await findTriggers(scope, changes, context);
  const isTriggered = Boolean(request.force || (rule.when && triggers.length));
  const hasCopies = rule.sync.length > 0 || locksOf(rule).length > 0;
  const present = changes.filter(({ kind }) => kind !== 'deleted').map(({ path }) => path);
  // A value that was set by hand triggers nothing, but its copies must follow.
  const edited = hasCopies ? present.filter((path) => holds(rule, folder, path, workspace)) : [];
  const selfTriggers = rule.when ? [] : triggers.filter((path) => workspace.exists(path) || present.includes(path));
  Object.assign(finding, { triggers, touched: isTriggered || selfTriggers.length > 0 || edited.length > 0 });

  // A rule that triggers itself would pass over a misspelt file name for ever.
  const checksNames =
    request.depth && !rule.when && !rule.each && !rule.files.globRoots(folder).length && !triggers.length;
  const readsAll = isTriggered || request.depth === 'survey' || (request.depth && rule.sync.length > 0) || checksNames;
  if (!readsAll && !finding.touched) return;
  const targets = await targetsOf(rule, scope, workspace, readsAll ? undefined : [...selfTriggers, ...edited]);
  const isOwed = (path: string): boolean => isTriggered || selfTriggers.includes(path);
  const isStrict = request.depth === 'audit' || request.depth === 'survey' || checksNames;
  const opened = await Promise.all(
    targets.map((target) => {
      const site = openSite(target, scope, context);
      return isOwed(target.path) || isStrict ? site : site.catch(ignoreFault);
    }),
  );
  finding.sites = opened.filter((entry) => entry !== undefined && 'slots' in entry);
  finding.triggered = finding.sites.filter(({ path }) => isOwed(path));
  const misses = opened.flatMap((entry) => (entry && 'miss' in entry && entry.miss) || []);
  if ((isTriggered || request.depth === 'survey') && misses.length === targets.length)
    await checkHasFiles(scope, misses[0], context);
}

const blankFinding = (scope: RuleInFolder): Finding => ({
  scope,
  triggers: [],
  sites: [],
  triggered: [],
  touched: false,
});

export async function findAll(context: Context): Promise<Finding[]> {
  const visit = async ([scope, changes]: [RuleInFolder, FileChange[]]): Promise<Finding> => {
    const finding = blankFinding(scope);
    await inspect(finding, changes, context).catch((error) => keepFault(error, finding, context));
    return finding;
  };
  const perRule = context.request.active.map(async (rule) => {
    const { force, depth } = context.request;
    const scopes = await scopesToVisit(rule, context);
    if (scopes.size || !(force || depth === 'survey')) return Promise.all([...scopes].map(visit));
    const finding = blankFinding({ rule, folder: rule.folder });
    keepFault(noFilesError(finding.scope, 'each'), finding, context);
    return [finding];
  });
  return (await Promise.all(perRule)).flat();
}

/** The rules with `sync` whose own value in a file has been moved by another rule, or as another rule's copy. */
export async function findMovedByOthers(path: string, known: Finding[], context: Context): Promise<Finding[]> {
  const isNew = ({ scope: { rule, folder }, copy, lock }: Owner): boolean =>
    !copy &&
    !lock &&
    rule.sync.length > 0 &&
    context.request.active.includes(rule) &&
    !known.some(
      ({ scope, triggered }) =>
        scope.rule === rule && scope.folder === folder && triggered.some((site) => site.path === path),
    );
  return Promise.all(
    (await context.owners.of(path)).filter(isNew).map(async ({ scope }) => {
      const site = await openSite({ path, name: path, required: false }, scope, context);
      return { ...blankFinding(scope), touched: true, sites: 'slots' in site ? [site] : [] };
    }),
  );
}

export function keepFault(error: unknown, finding: Finding, { request }: Context): void {
  if (request.depth !== 'survey' || !(error instanceof NumbumpError)) throw error;
  finding.fault ??= error;
}

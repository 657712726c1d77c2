// Finds out whether git will really call numbump here, and if not, why.
import { join } from 'node:path';
import type { Config } from '../config/load.ts';
import { readSetting } from '../git/settings.ts';
import { uncoveredFiles } from './attributes.ts';
import { foldersWithBlock } from './block.ts';
import { huskyHome, isHuskyStub } from './husky.ts';
import { callsScript } from './managers/in-use.ts';
import { describeVariable, scriptFor } from './managers/manager.ts';
import { findPlaces, type HookPlaces } from './places.ts';
import { hasOwnCall, isRunnable, legacyName } from './plain-hook.ts';
import { whyUnreachable } from './reachable.ts';
import { AFTER_HOOKS, HOOKS, type Hook } from './scripts.ts';
import { Setup } from './setup.ts';
import { findWarnings } from './warnings.ts';

export interface HookStatus {
  installed: boolean;
  live: boolean;
  detail: string;
}

interface DriverStatus {
  /** It is also false if .gitattributes does not send all of the rules' files to the driver. */
  installed: boolean;
  detail: string;
}

interface SetupStatus {
  /** The pre-commit hook. */
  hook: HookStatus;
  /** The hooks that correct merges, picks and rebases. */
  afterHooks: Record<string, HookStatus>;
  mergeDriver: DriverStatus;
  warnings: string[];
}

/** One way from git to numbump: a script or config that may call it, and what keeps git from running that. */
interface Route {
  where: string;
  text: string;
  obstacle?: string;
}

const MAX_NAMES = 3;
const RUN_INSTALL = 'run "numbump install"';
const NOT_INSTALLED = `not installed: ${RUN_INSTALL}`;

const unless = (isFine: unknown, obstacle: string): string | undefined => (isFine ? undefined : obstacle);

const whyLeftOut = (setup: Setup, file: string): string | undefined =>
  setup.isLeftOut(file) ? setup.describeLeftOut(file) : undefined;

function scriptRoute(setup: Setup, file: string, obstacle: string | undefined): Route {
  return { where: setup.nameOf(file), text: setup.read(file) ?? '', obstacle: whyLeftOut(setup, file) ?? obstacle };
}

function plainRoutes(setup: Setup, { hooks, husky }: HookPlaces, hook: Hook): Route[] {
  const [file, elsewhere] = [join(hooks, hook), `git runs the hooks in ${setup.nameOf(hooks)}; ${RUN_INSTALL}`];
  const huskyObstacle = (): string | undefined =>
    unless(huskyHome(hooks), elsewhere) ??
    unless(isRunnable(file), `husky has not run in this work tree; ${RUN_INSTALL}`) ??
    unless(isHuskyStub(setup, hooks, hook), `another tool has replaced ${setup.nameOf(file)}; ${RUN_INSTALL}`) ??
    describeVariable('HUSKY', /^0$/);
  return [
    scriptRoute(setup, file, unless(isRunnable(file), `it is not executable; ${RUN_INSTALL}`)),
    ...(husky ? [scriptRoute(setup, join(husky, hook), huskyObstacle())] : []),
    scriptRoute(setup, join(setup.repository.commonDir, 'hooks', hook), elsewhere),
  ];
}

async function managerRoutes(setup: Setup, { hooks, manager }: HookPlaces, hook: Hook): Promise<Route[]> {
  if (!manager) return [];
  const { tool, config } = manager;
  const legacy = join(hooks, legacyName(hook));
  const activate = `${tool.name} has not written its hook in this clone; run "${tool.activation}" or "numbump install"`;
  const obstacle = unless(manager.owns(hook) && isRunnable(join(hooks, hook)) && !tool.copiesCommands, activate);
  return [
    { where: config, text: await manager.sectionFor(hook), obstacle: obstacle ?? (await manager.switchedOff(hook)) },
    scriptRoute(
      setup,
      legacy,
      obstacle ?? unless(tool.runsLegacy && isRunnable(legacy), `${tool.name} does not run it; ${RUN_INSTALL}`),
    ),
  ];
}

async function routesTo(setup: Setup, places: HookPlaces, hook: Hook): Promise<Route[]> {
  const { manager } = places;
  const [direct, ...others] = plainRoutes(setup, places, hook);
  if (manager?.tool.copiesCommands && manager.owns(hook)) direct.obstacle ??= await manager.switchedOff(hook);
  const configured = { where: "git's config", text: places.configured[hook] };
  return [direct, ...(await managerRoutes(setup, places, hook)), ...others, configured];
}

function statusOfHook(setup: Setup, routes: Route[], hook: Hook, folder: string, unreachable?: string): HookStatus {
  const calls = routes.flatMap(({ where, text, obstacle }) => {
    const script = callsScript(text, hook) ? scriptFor(hook) : undefined;
    const all = script ? `${text}\n${setup.read(script) ?? ''}` : text;
    if (foldersWithBlock(all).includes(folder))
      return { where, obstacle: (script && whyLeftOut(setup, script)) ?? obstacle ?? unreachable };
    return hasOwnCall(all, hook, folder) ? { where, obstacle } : [];
  });
  const call = calls.find(({ obstacle }) => !obstacle) ?? calls[0];
  if (!call) return { installed: false, live: false, detail: NOT_INSTALLED };
  const reason = call.obstacle ?? describeVariable('NUMBUMP', /^0$/);
  const detail = reason ? `installed in ${call.where}, but not active: ${reason}` : `active (${call.where})`;
  return { installed: true, live: !reason, detail };
}

async function inspectDriver(setup: Setup, config: Config): Promise<DriverStatus> {
  const driver = await readSetting(config.repository, 'merge.numbump.driver');
  if (!driver || !setup.read('.gitattributes')?.includes('merge=numbump'))
    return { installed: false, detail: NOT_INSTALLED };
  const uncovered = await uncoveredFiles(config);
  if (!uncovered.length) return { installed: true, detail: 'installed' };
  const more = uncovered.length > MAX_NAMES ? ` and ${uncovered.length - MAX_NAMES} more` : '';
  return {
    installed: false,
    detail: `does not cover ${uncovered.slice(0, MAX_NAMES).join(', ')}${more} yet; ${RUN_INSTALL}`,
  };
}

export async function inspectSetup(config: Config): Promise<SetupStatus> {
  const setup = new Setup(config.repository);
  const [places, unreachable, mergeDriver] = await Promise.all([
    findPlaces(setup, config.folder),
    whyUnreachable(setup, config),
    inspectDriver(setup, config),
  ]);
  const [hook, ...after] = await Promise.all(
    HOOKS.map(async (name) =>
      statusOfHook(setup, await routesTo(setup, places, name), name, config.folder, unreachable),
    ),
  );
  return {
    hook,
    afterHooks: Object.fromEntries(AFTER_HOOKS.map((name, index) => [name, after[index]])),
    mergeDriver,
    warnings: await findWarnings(setup, config, places),
  };
}

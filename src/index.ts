// The public library. Its types are declared here in full, so that no internal type becomes part of the API.
import { planAndApply } from './apply/index.ts';
import * as plans from './apply/writes.ts';
import { compileRecipe } from './config/fields.ts';
import * as configs from './config/load.ts';
import { NumbumpError } from './core/basics/errors.ts';
import { createBumper } from './core/bump/bumper.ts';
import { checkIsNumber } from './core/search/index.ts';
import { currentTime } from './system/clock.ts';
import { planRun } from './workflows/run.ts';

export { NumbumpError };

export interface Config {
  /** The config file and the work tree's root, as absolute paths. */
  readonly file: string;
  readonly root: string;
}

export interface Change {
  rule: string;
  /** The path from the work tree's root, with `/` as the separator. */
  file: string;
  line: number;
  from: string;
  to: string;
}

export interface Plan {
  readonly changes: readonly Change[];
}

/** These options mean the same as the flags of `numbump run`. */
export interface PlanOptions {
  rules?: string[];
  bump?: string | number;
  force?: boolean;
  base?: string;
  stage?: boolean;
}

export interface BumpOptions {
  /**
   * `next` (default), a number to add, `major`, `minor`, `patch`, `premajor`, `preminor`, `prepatch`,
   * `prerelease`, `release`, `build`, `serial` or `calver`.
   */
  bump?: string | number;
  /** An expression in place of `bump`, such as `$n * 2`. */
  to?: string;
  format?: string;
  preid?: string;
  max?: string | number;
  /** The time for `serial`, `calver` and `date()`. */
  now?: Date;
}

const loadedConfigs = new WeakMap<Config, configs.Config>();
const madePlans = new WeakMap<Plan, plans.Writes>();

/** Finds the nearest config from `cwd` up, or reads `file`. */
export async function loadConfig({ cwd = process.cwd(), file }: { cwd?: string; file?: string } = {}): Promise<Config> {
  const loaded = await configs.loadConfig(cwd, file);
  const config = { file: loaded.location, root: loaded.repository.root };
  loadedConfigs.set(config, loaded);
  return config;
}

/** Works out what `numbump run` would write. It writes nothing. */
export async function plan(
  config: Config,
  { rules, bump: override, force, base, stage }: PlanOptions = {},
): Promise<Plan> {
  const loaded = loadedConfigs.get(config);
  if (!loaded) throw new NumbumpError('plan() needs the config that loadConfig() returned');
  const made = await planRun(loaded, { rules, bump: override?.toString(), force, base, stage });
  const result = { changes: [...plans.bumpsOf(made.shown)] };
  madePlans.set(result, made);
  return result;
}

/** Writes a plan, all of it or nothing. It is refused if one of its files has changed since it was made. */
export async function apply(planned: Plan): Promise<void> {
  const made = madePlans.get(planned);
  if (!made) throw new NumbumpError('apply() needs the plan that plan() returned');
  await planAndApply(made.state, async () => made, { patience: 0 });
}

/** The value that follows `value`: `bump('1.2.3', 'minor')` is `'1.3.0'`. */
export function bump(value: string, how: string | number | BumpOptions = {}): string {
  const options = typeof how === 'object' ? how : { bump: how };
  const recipe = compileRecipe(options, {}, { placeOf: (field) => field });
  if (recipe.bump === 'conventional')
    throw new NumbumpError(
      '"conventional" takes its level from commits, and bump() has none. Use plan(), or name a level',
    );
  const hit = { start: 0, value };
  checkIsNumber(hit);
  return createBumper(recipe, { kind: 'value' }, options.now ?? currentTime()).next(hit);
}

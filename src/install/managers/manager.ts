// A hook manager rewrites git's hooks whenever it runs. So numbump adds an entry for each hook to the manager's config.
// The entry runs a committed script, which holds the same block as any other hook.
import type { TextFile } from '../../core/text/encoding.ts';
import type { Hook } from '../scripts.ts';

// biome-ignore lint/suspicious/noExplicitAny: another tool's config, which may hold anything
export type ManagerConfig = any;

export const scriptFor = (hook: Hook): string => `.numbump/${hook}`;

export interface EditedConfig {
  text: string;
  /** Makes the same change in the parsed config, so that the edited text can be checked against it. */
  expect?(data: ManagerConfig): void;
}

export interface Manager {
  name: string;
  /** The command that writes its hooks. */
  activation: string;
  /** Matches a hook that the manager has written. */
  signature: RegExp;
  /** The paths that its config may have, given the text of git's pre-commit hook. */
  configs(hook: string): string[];
  /** The member of package.json that may be its config. */
  field?: string;
  /** The hooks that get an entry in the config. */
  hooks: readonly Hook[];
  /**
   * Whether the manager copies commands into the hooks. A change to its config then takes effect only at its next run.
   */
  copiesCommands?: boolean;
  /** Whether the manager still runs a hook that it has renamed to `NAME.legacy`. */
  runsLegacy?: boolean;
  /** A shell test that the scripts must pass. */
  condition?: string;
  /** The config's section for a hook. */
  section(data: ManagerConfig, hook: Hook): unknown;
  /** The setting or variable that keeps numbump's entry from running. */
  switchedOff(data: ManagerConfig, hook: Hook): string | undefined;
  /** The config with numbump's entry. Undefined for a kind of file that cannot be edited. */
  withEntry(file: TextFile, data: ManagerConfig, hook: Hook): EditedConfig | undefined;
  withoutEntry(file: TextFile, data: ManagerConfig, hook: Hook): string;
  /** Whether the entry is exactly one that an earlier release wrote, which `install` replaces. */
  hasOutdatedEntry?(file: TextFile, data: ManagerConfig, hook: Hook): boolean;
  /** The entry as the user would add it to the config, where numbump cannot. */
  describeEntry(hook: Hook, config: string): string;
  /** Warnings about settings in the config's pre-commit section that interfere with numbump. */
  warnings?(section: string, config: string): string[];
}

export const isJson = (path: string): boolean => /\.jsonc?$/.test(path);
export const isYaml = (path: string): boolean => /\.ya?ml$/.test(path);

/** `NAME=…` if the variable is set so that it matches. */
export function describeVariable(name: string, pattern: RegExp): string | undefined {
  return pattern.test(process.env[name] ?? '') ? `${name}=${process.env[name]} is set` : undefined;
}

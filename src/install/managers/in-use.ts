// The hook manager of a repository, and its config.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { parseDocument } from '../../config/document.ts';
import { ignoreFault } from '../../core/basics/errors.ts';
import { inFile } from '../../core/basics/position.ts';
import { FORMATS } from '../../core/formats/index.ts';
import { childOf } from '../../core/paths/glob.ts';
import { withoutAnyBlock } from '../block.ts';
import { hasOwnCall } from '../plain-hook.ts';
import type { Hook } from '../scripts.ts';
import type { Setup } from '../setup.ts';
import { lefthook } from './lefthook.ts';
import { type EditedConfig, isJson, isYaml, type Manager, type ManagerConfig, scriptFor } from './manager.ts';
import { preCommitTool } from './pre-commit-tool.ts';
import { simpleGitHooks } from './simple-git-hooks.ts';

const MANAGERS = [preCommitTool, simpleGitHooks, lefthook];

export const callsScript = (text: string, hook: Hook): boolean =>
  text.split('\n').some((line) => line.replace(/(^|\s)#.*/, '').includes(`sh ${scriptFor(hook)}`));

export class ManagerInUse {
  readonly tool: Manager;
  readonly config: string;
  readonly #setup: Setup;
  readonly #hooks: string;

  constructor(setup: Setup, hooks: string, tool: Manager, config: string) {
    this.#setup = setup;
    this.#hooks = hooks;
    this.tool = tool;
    this.config = config;
  }

  /** Whether git's hook of that name is the manager's, in this clone. */
  owns(hook: Hook): boolean {
    return this.tool.signature.test(withoutAnyBlock(this.#setup.read(join(this.#hooks, hook)) ?? ''));
  }

  /** The parsed config. Undefined for one that is broken, or is neither YAML nor JSON. */
  async #data(path: string, text?: string): Promise<ManagerConfig> {
    if (!isYaml(path) && !isJson(path)) return undefined;
    const file = this.#setup.readText(path);
    const field = /(^|\/)package\.json$/.test(path) ? this.tool.field : undefined;
    const document = await parseDocument({ ...file, text: text ?? file.text }, field).catch(ignoreFault);
    return document && (document.data ?? {});
  }

  /** The config's section for a hook, as text. If the config cannot be parsed, this is its whole text. */
  async sectionFor(hook: Hook, config: string = this.config): Promise<string> {
    if (!this.tool.hooks.includes(hook)) return '';
    const data = await this.#data(config);
    if (!data) return this.#setup.readText(config).text.replace(/^\s*\/\/.*/gm, '');
    return JSON.stringify(this.tool.section(data, hook), null, 1)?.replaceAll('\\n', '\n') ?? '';
  }

  async hasEntry(hook: Hook, folder = ''): Promise<boolean> {
    const section = await this.sectionFor(hook);
    return callsScript(section, hook) || hasOwnCall(section, hook, folder);
  }

  /** lefthook lets each developer overrule the config in a second file. */
  get #configs(): string[] {
    return [...new Set([this.config, this.config.replace(/lefthook(?=\.\w+$)/, '$&-local')])];
  }

  async warnings(): Promise<string[]> {
    const inConfig = async (path: string): Promise<string[]> =>
      this.tool.warnings?.(await this.sectionFor('pre-commit', path), path) ?? [];
    return (await Promise.all(this.#configs.map(inConfig))).flat();
  }

  async switchedOff(hook: Hook): Promise<string | undefined> {
    const reasons = await Promise.all(
      this.#configs.map(async (path) => this.tool.switchedOff(await this.#data(path), hook)),
    );
    return reasons.find(Boolean);
  }

  /** An edit is valid if the config still parses, and the new entry is its only change. */
  async #isValidEdit({ text, expect }: EditedConfig, data: ManagerConfig): Promise<boolean> {
    if (!expect) {
      const file = { ...this.#setup.readText(this.config), text };
      const parsed = FORMATS.toml.load().then(({ parse }) => inFile(file, () => parse(text)));
      return Boolean(await parsed.catch(ignoreFault));
    }
    expect(data);
    return isDeepStrictEqual(await this.#data(this.config, text), data);
  }

  /** Returns whether the entry could be added. */
  async addEntry(hook: Hook): Promise<boolean> {
    const [file, data] = [this.#setup.readText(this.config), await this.#data(this.config)];
    const isReadable = isYaml(this.config) || isJson(this.config) ? data?.constructor === Object : true;
    if (!isReadable || this.#setup.read(this.config) === undefined) return false;
    const edited = this.tool.withEntry(file, data, hook);
    if (!edited || !(await this.#isValidEdit(edited, data))) return false;
    this.#setup.writeText(file, edited.text);
    return true;
  }

  async upgradeEntry(hook: Hook): Promise<void> {
    const file = this.#setup.readText(this.config);
    if (!this.tool.hasOutdatedEntry?.(file, await this.#data(this.config), hook)) return;
    await this.removeEntry(hook);
    if (!(await this.addEntry(hook))) this.#setup.writeText(file, file.text);
  }

  async removeEntry(hook: Hook): Promise<void> {
    const [file, data] = [this.#setup.readText(this.config), await this.#data(this.config)];
    const text = this.tool.withoutEntry(file, data, hook);
    if (text !== file.text && (!data || (await this.#data(this.config, text)))) this.#setup.writeText(file, text);
  }
}

/**
 * The manager that wrote git's pre-commit hook, or else one that has a config. `home` is the folder of package.json.
 */
export function findManager(setup: Setup, hooks: string, home = ''): ManagerInUse | undefined {
  const hook = withoutAnyBlock(setup.read(join(hooks, 'pre-commit')) ?? '');
  const configOf = ({ configs, field }: Manager): string | undefined =>
    (field ? [home, ''] : [''])
      .flatMap((folder) => configs(hook).map((name) => childOf(folder, name)))
      .find((path) =>
        /(^|\/)package\.json$/.test(path)
          ? new RegExp(`"${field}"\\s*:\\s*\\{`).test(setup.read(path) ?? '')
          : setup.read(path) !== undefined,
      );
  const tool = MANAGERS.find(({ signature }) => signature.test(hook)) ?? MANAGERS.find(configOf);
  return tool && new ManagerInUse(setup, hooks, tool, configOf(tool) ?? tool.configs(hook)[0]);
}

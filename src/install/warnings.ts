// Warnings about a set-up whose hooks do run. `install`, `init` and `status` all print them.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../config/load.ts';
import { gitRecords } from '../git/run.ts';
import { attempt } from '../system/files.ts';
import { withoutAnyBlock } from './block.ts';
import { huskyHome, isHuskyStub } from './husky.ts';
import { blockedLfsHooks, usesLfs } from './lfs.ts';
import type { HookPlaces } from './places.ts';
import { filesOfRule } from './rule-files.ts';
import type { Setup } from './setup.ts';

function aboutLfs(setup: Setup, hooks: string): string[] {
  const blocked = usesLfs(setup) ? blockedLfsHooks(setup, hooks) : [];
  if (!blocked.length) return [];
  const result = blocked.includes('pre-push') ? ', so a push uploads no LFS content' : '';
  return [`These hooks of git-lfs do not run here${result}: ${blocked.join(', ')}. Run "numbump install".`];
}

/** Warns of husky scripts that do not run because another tool replaced their hook. numbump does not overwrite that. */
function aboutHuskyScripts(setup: Setup, hooks: string): string[] {
  const home = huskyHome(hooks);
  if (!home) return [];
  return (attempt(() => readdirSync(home)) ?? []).flatMap((hook) => {
    const [script, file] = [join(home, hook), join(hooks, hook)];
    const isReplaced = /^[a-z-]+$/.test(hook) && setup.read(file) !== undefined && !isHuskyStub(setup, hooks, hook);
    if (!isReplaced || !withoutAnyBlock(setup.read(script) ?? '').trim()) return [];
    return `${setup.nameOf(script)} does not run, because another tool has written ${setup.nameOf(file)}. If that is git-lfs, remove the file and run "numbump install", which makes both run.`;
  });
}

/** Warns of globs that reach into a submodule, where they find nothing. A rule that names such a file is an error. */
async function aboutSubmodules(setup: Setup, { repository, rules }: Config): Promise<string[]> {
  if (!setup.has('.gitmodules')) return [];
  const list = (...flags: string[]): Promise<string[]> => gitRecords(repository, ['ls-files', '-z', ...flags]);
  const [all, own] = [await list('--recurse-submodules'), new Set(await list())];
  const inside = all.filter((path) => !own.has(path));
  return rules.flatMap((rule) => {
    const [path] = filesOfRule(rule, inside);
    if (!path) return [];
    return `${rule.source}: this rule matches ${path}, which is in a submodule and is never bumped from here. Exclude it from the rule.`;
  });
}

/** The warnings for the files as they will be after the steps of `setup`. */
export async function findWarnings(setup: Setup, config: Config, { hooks, manager }: HookPlaces): Promise<string[]> {
  return [
    ...aboutLfs(setup, hooks),
    ...aboutHuskyScripts(setup, hooks),
    ...((await manager?.warnings()) ?? []),
    ...(await aboutSubmodules(setup, config)),
  ];
}

// The table of commands. Each is loaded only when it is run.
import type { CommandTable } from './command.ts';
import { CONFIG_RUN_FLAGS, type FlagName, LOCATOR_FLAGS, ONE_OFF_FLAGS } from './flags.ts';

/** The flags that say what is done with the new numbers. */
const OUTCOME_FLAGS: readonly FlagName[] = ['stage', 'no-stage', 'commit', 'tag', 'message', 'print', 'dry-run'];

export const COMMANDS: CommandTable = {
  init: {
    summary: "find the project's numbers, write a config and install the git hooks",
    flags: ['yes', 'dry-run'],
    examples: ['init', 'init --yes'],
    load: () => import('./commands/init.ts'),
  },
  run: {
    summary: "apply the config's rules to your changes, or bump the numbers in named files",
    operands: '[FILE...]',
    flags: [...CONFIG_RUN_FLAGS, 'bump', 'by', 'preid', ...ONE_OFF_FLAGS, ...OUTCOME_FLAGS],
    examples: [
      'run --dry-run',
      'run --force --rule app --bump minor',
      'run --force --bump conventional --tag',
      'run --force --package core --bump minor --tag',
      'run --unreleased --tag',
      'run package.json --bump patch',
      'run values.yaml --key image.tag',
      "run '**/*.html' --match '\\?v=(\\d+)'",
      'run - --by -2 < numbers.txt',
    ],
    load: () => import('./commands/run.ts'),
  },
  get: {
    summary: 'print the current value of a rule, or of named files',
    operands: '[FILE...]',
    flags: ['rule', 'package', ...LOCATOR_FLAGS],
    examples: ['get', 'get --rule app', 'get package.json', 'get values.yaml --key image.tag'],
    load: () => import('./commands/get.ts'),
  },
  set: {
    summary: 'set the value of a rule, or of named files; with no value, ask for one',
    operands: '[VALUE [FILE...]]',
    flags: ['rule', 'package', 'force', ...LOCATOR_FLAGS, 'preid', 'max', ...OUTCOME_FLAGS],
    examples: ['set', 'set 2.0.0', 'set 2.0.0 --rule app --tag', 'set 1.4.0 values.yaml --key image.tag'],
    load: () => import('./commands/set.ts'),
  },
  status: {
    summary: 'show each rule, its values, and why it would or would not bump',
    flags: ['rule', 'package'],
    examples: ['status', 'status --rule build --json'],
    load: () => import('./commands/status.ts'),
  },
  check: {
    summary: 'exit 1 if a bump is missing or a copy is out of date (for CI)',
    flags: ['base', 'rule', 'package'],
    examples: ['check', 'check --base origin/main'],
    load: () => import('./commands/check.ts'),
  },
  replay: {
    summary: 'compare the rules with the bumps in the last N commits (default 50)',
    operands: '[N]',
    flags: ['rule'],
    examples: ['replay', 'replay 200 --rule app', 'replay --config draft.yaml'],
    load: () => import('./commands/replay.ts'),
  },
  undo: {
    summary: "undo the last run's edits",
    flags: ['dry-run'],
    examples: ['undo', 'undo --dry-run'],
    load: () => import('./commands/undo.ts'),
  },
  watch: {
    summary: 'bump and stage the numbers whenever a file is saved',
    operands: '[status | stop | logs]',
    flags: ['daemon', 'stage', 'no-stage', 'follow', 'dry-run'],
    examples: ['watch', 'watch --daemon', 'watch logs --follow', 'watch stop'],
    load: () => import('./commands/watch.ts'),
  },
  install: {
    summary: 'add the git hooks and the merge driver',
    flags: ['dry-run'],
    examples: ['install', 'install --config app/.numbumprc'],
    load: () => import('./commands/install.ts'),
  },
  uninstall: {
    summary: 'remove the git hooks and the merge driver',
    flags: ['dry-run'],
    examples: ['uninstall'],
    load: () => import('./commands/uninstall.ts'),
  },
  completion: {
    summary: "print a script that completes numbump's commands and flags in a shell",
    operands: 'bash | zsh | fish',
    flags: [],
    examples: ['completion bash >> ~/.bash_completion', 'completion fish | source'],
    load: () => import('./commands/completion.ts'),
  },
  hook: {
    summary: 'called by the pre-commit hook: add the bump to this commit',
    flags: ['dry-run'],
    examples: ['hook', 'hook --dry-run'],
    load: () => import('./commands/hook.ts'),
  },
  renumber: {
    summary: 'correct the numbers in the unpushed commits after COMMIT, as the hooks do after a merge or rebase',
    operands: 'COMMIT',
    flags: ['after', 'dry-run'],
    examples: ['renumber origin/main', 'renumber HEAD~3 --dry-run'],
    load: () => import('./commands/renumber.ts'),
  },
  'merge-driver': {
    summary: 'called by git: merge a file, and resolve conflicts between its numbers',
    operands: 'BASE OURS THEIRS PATH',
    flags: [],
    examples: ['merge-driver -- %O %A %B %P'],
    load: () => import('./commands/merge-driver.ts'),
  },
};

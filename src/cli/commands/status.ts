import { bumpsOf } from '../../apply/writes.ts';
import { loadConfig } from '../../config/load.ts';
import { type HookStatus, inspectSetup } from '../../install/inspect.ts';
import { stateOf } from '../../state/folder.ts';
import { liveClaims } from '../../state/lock.ts';
import { explain, type RuleStatus, survey } from '../../workflows/status.ts';
import { type Invocation, selectionOf } from '../flags.ts';
import { printJson } from '../report.ts';
import { paint, plural, printable, say, stdout, warn } from '../terminal.ts';

const MAX_LINES = 20;

function printRule({ rule, folder, reason, values, notes }: RuleStatus): void {
  stdout.write(`\n${paint(stdout, 'bold', printable(folder ? `${rule} in ${folder}` : rule))}: ${printable(reason)}\n`);
  const first = [...values.filter(({ to }) => to), ...values.filter(({ to }) => !to)].slice(0, MAX_LINES);
  for (const { file, line, value, watches, to, note } of first)
    say(
      `  ${file}:${line}  ${value}${to ? ` → ${to}` : ''}${watches ? `  for ${watches}` : ''}${note ? `  (${note})` : ''}`,
    );
  if (values.length > MAX_LINES) say(`  and ${plural(values.length - MAX_LINES, 'more value')}`);
  for (const note of notes.slice(0, MAX_LINES)) say(`  note: ${note}`);
  if (notes.length > MAX_LINES) say(`  and ${plural(notes.length - MAX_LINES, 'more note')}; --json lists them`);
}

function describeAfterHooks(hooks: Record<string, HookStatus>): string {
  const inactive = Object.keys(hooks).filter((name) => !hooks[name].live);
  return inactive.length ? `${hooks[inactive[0]].detail} (for ${inactive.join(', ')})` : 'active';
}

export async function run({ options }: Invocation): Promise<number> {
  const config = await loadConfig(process.cwd(), options.config);
  const [plan, setup] = await Promise.all([survey(config, selectionOf(options)), inspectSetup(config)]);
  const [rules, patch] = [await explain(plan), plan.edits.rewrites()];
  const [watcher] = liveClaims(stateOf(config.repository), 'watcher');
  if (options.json)
    printJson(stdout, patch, { config: config.path, ...setup, watcher: { running: Boolean(watcher) }, rules });
  else if (!options.quiet) {
    say(`config                  ${config.path}`);
    say(`pre-commit hook         ${setup.hook.detail}`);
    say(`merge and rebase hooks  ${describeAfterHooks(setup.afterHooks)}`);
    say(`merge driver            ${setup.mergeDriver.detail}`);
    say(`watcher                 ${watcher ? `running (process ${watcher.pid})` : 'not running'}`);
    const untouched = new Set(rules.filter(({ folder, triggers }) => folder && !triggers.length).slice(MAX_LINES));
    for (const rule of rules) if (!untouched.has(rule)) printRule(rule);
    if (untouched.size)
      say(`and ${plural(untouched.size, 'more folder')} in which nothing is triggered; --json lists them`);
    const listed = new Set(rules.flatMap(({ values }) => values.map(({ file, line }) => `${file}:${line}`)));
    const copies = [...bumpsOf(patch)].filter(({ file, line }) => !listed.has(`${file}:${line}`));
    if (copies.length) stdout.write(`\n${paint(stdout, 'bold', 'copies to update')}\n`);
    for (const { file, line, from, to, rule } of copies.slice(0, MAX_LINES))
      say(`  ${file}:${line}  ${from} → ${to}  (${rule})`);
    if (copies.length > MAX_LINES) say(`  and ${plural(copies.length - MAX_LINES, 'more value')}`);
  }
  if (!options.json && !options.quiet) for (const warning of setup.warnings) warn(warning);
  const errors = new Set(rules.flatMap(({ error }) => error ?? []));
  for (const error of errors) warn(error);
  return errors.size ? 2 : 0;
}

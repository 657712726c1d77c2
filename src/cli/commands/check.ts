import { type Bump, bumpsOf } from '../../apply/writes.ts';
import { loadConfig } from '../../config/load.ts';
import { shellQuote } from '../../install/shell.ts';
import { planCheck } from '../../workflows/run.ts';
import { type Invocation, type Options, selectionOf } from '../flags.ts';
import { mayExplain, printJson, printWarnings } from '../report.ts';
import { plural, say, stderr, stdout, warn } from '../terminal.ts';

const MAX_LINES = 50;

function fixCommand({ base, rule = [], package: packages = [], config }: Options): string {
  const flags = [
    ...(base ? ['--base', base] : []),
    ...rule.flatMap((name) => ['--rule', name]),
    ...packages.flatMap((name) => ['--package', name]),
    ...(config ? ['--config', config] : []),
  ];
  return ['numbump', 'run', ...flags].map(shellQuote).join(' ');
}

/** An error annotation, which GitHub Actions shows beside that line in the pull request. */
function annotation({ file, line, from, to, rule }: Bump, fix: string): string {
  const encode = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  const message = encode(`${from} should be ${to} (${rule}). Run: ${fix}`, /[%\r\n]/g);
  return `::error file=${encode(file, /[%\r\n:,]/g)},line=${line},title=numbump::${message}`;
}

export async function run({ options }: Invocation): Promise<number> {
  const config = await loadConfig(process.cwd(), options.config);
  const { patch, inactive, warnings } = await planCheck(config, { base: options.base, ...selectionOf(options) });
  for (const [{ label }, reason] of mayExplain(options) ? inactive : [])
    warn(`${label} was not checked, because ${reason}`);
  printWarnings(warnings);
  const fix = fixCommand(options);
  const outdated = [...bumpsOf(patch)];
  if (options.json) printJson(stdout, patch, { ok: !outdated.length, fix: outdated.length ? fix : undefined });
  else if (outdated.length) {
    for (const { file, line, from, to, rule } of outdated.slice(0, MAX_LINES))
      say(`${file}:${line}  is ${from}, should be ${to}  (${rule})`);
    say(`${plural(outdated.length, 'value')} out of date. To fix, run: ${fix}`);
  } else if (!options.quiet) say('Every number is up to date.');
  if (process.env.GITHUB_ACTIONS === 'true') {
    for (const change of outdated.slice(0, MAX_LINES)) say(annotation(change, fix), options.json ? stderr : stdout);
  }
  return outdated.length ? 1 : 0;
}

import type { Setup } from '../install/setup.ts';
import type { Options } from './flags.ts';
import { printDiff } from './print-diff.ts';
import { printJson } from './report.ts';
import { say, stderr, stdout } from './terminal.ts';

/** Carries out or shows the steps of `init`, `install` or `uninstall`. */
export async function runSetup({ steps, tips, ...setup }: Setup, options: Options, whenIdle: string): Promise<void> {
  const notes = [...setup.notes, ...(options.quiet ? [] : tips)];
  const isDry = options['dry-run'];
  for (const { perform, description } of isDry ? [] : steps) {
    await perform();
    if (!options.json && !options.quiet) say(`  ${description}`);
  }
  if (options.json) return printJson(stdout, [], { steps: steps.map(({ description }) => description), notes });
  if (isDry) {
    printDiff(
      stdout,
      steps.flatMap(({ diff }) => diff ?? []),
    );
    for (const { description } of steps.filter(({ diff }) => !diff)) say(`would also ${description}`, stderr);
  }
  if (!steps.length && !notes.length && !options.quiet) say(whenIdle, isDry ? stderr : stdout);
  for (const note of notes) say(note, isDry || options.quiet ? stderr : stdout);
}

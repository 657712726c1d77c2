import { groupBy } from '../core/basics/remember.ts';
import { INSTALL_SCRIPTS } from '../install/prepare-script.ts';
import type { Setup } from '../install/setup.ts';
import type { Options } from './flags.ts';
import { printDiff } from './print-diff.ts';
import { printJson } from './report.ts';
import { say, stderr, stdout } from './terminal.ts';

/** Carries out or shows the steps of `init`, `install` or `uninstall`. */
export async function runSetup(
  { steps, tips, ...setup }: Setup,
  options: Options,
  nothingToDoMessage: string,
): Promise<void> {
  const isDry = options['dry-run'];
  // In a package script, standard output belongs to the package manager: `npm pack --json` prints its result there.
  const isInScript = INSTALL_SCRIPTS.includes(process.env.npm_lifecycle_event ?? '');
  const output = isDry || isInScript || options.quiet ? stderr : stdout;
  const notes = [...setup.notes, ...(options.quiet || isInScript ? [] : tips)];
  // Several steps may have one description.
  const tasks = groupBy(steps, ({ description }) => description);
  for (const step of isDry ? [] : steps) {
    await step.perform();
    if (!options.json && !options.quiet && step === tasks.get(step.description)?.[0])
      say(`  ${step.description}`, output);
  }
  if (options.json) return printJson(stdout, [], { steps: [...tasks.keys()], notes });
  if (isDry) {
    printDiff(
      stdout,
      steps.flatMap(({ diff }) => diff ?? []),
    );
    for (const [description, [{ diff }]] of tasks) if (!diff) say(`would also ${description}`, stderr);
  }
  if (!steps.length && !notes.length && !options.quiet && !isInScript) say(nothingToDoMessage, output);
  for (const note of notes) say(note, output);
}

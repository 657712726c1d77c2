// `numbump run FILE...` and `numbump run -`.

import { compileFinder, compileRecipe, type FieldSource } from '../../config/fields.ts';
import { NumbumpError } from '../../core/basics/errors.ts';
import { MAX_CONFIG_BYTES } from '../../core/basics/limits.ts';
import { findRepository } from '../../git/repository.ts';
import { type OneOffWrites, planOneOff } from '../../one-off/run.ts';
import { stateForFolder } from '../../state/folder.ts';
import { currentTime } from '../../system/clock.ts';
import { readTextFile, realLocation } from '../../system/files.ts';
import { carryOut, commits } from '../carry-out.ts';
import { confirmEveryNumber } from '../confirm-every-number.ts';
import { type Options, refuseFlags } from '../flags.ts';
import { mayExplain } from '../report.ts';
import { warn } from '../terminal.ts';
import { runPipe } from './pipe.ts';

export const FLAG_SOURCE: FieldSource = {
  placeOf: (field) => `--${field === 'rulesFile' ? 'rules' : field}`,
  readRules: (path) => readTextFile(path, path, MAX_CONFIG_BYTES),
};

export const fieldsOf = (options: Options): Options & { rulesFile?: string } => ({
  ...options,
  rulesFile: options.rules,
});

/** Bumps the named files, or sets them to `value` if that is given. */
export async function runFiles(files: string[], options: Options, value?: string): Promise<number> {
  if (options.bump === undefined) refuseFlags(options, ['preid'], 'needs --bump prerelease. Add that, or leave it out');
  if (options.bump === 'conventional')
    throw new NumbumpError(
      "--bump conventional reads the commits that triggered a rule, so it needs a config's rule, not a file. Leave out the file, or use --bump patch, minor or major",
    );
  const fields = fieldsOf(options);
  const finder = compileFinder(fields, FLAG_SOURCE);
  const job = { finder, recipe: { ...compileRecipe(fields, finder, FLAG_SOURCE), value }, now: currentTime() };
  if (files.includes('-')) {
    if (files.length > 1)
      throw new NumbumpError(
        '"-" reads standard input, and cannot be used with other files. For a file of that name, write ./-',
      );
    await runPipe(job, options);
    return 0;
  }
  const cwd = realLocation(process.cwd());
  const state = stateForFolder(cwd, findRepository(cwd));
  const run = { ...job, cwd, args: files, stage: options.stage, dryRun: options['dry-run'] };
  const notice = await confirmEveryNumber(run, options);
  if (commits(options)) {
    const { executeRelease, draftFiles } = await import('../release.ts');
    const plan = (): Promise<OneOffWrites> => planOneOff(state, { ...run, stage: true });
    await executeRelease(state, async (draft) => draftFiles(await plan(), cwd, draft), options);
  } else {
    const plan = await carryOut(state, () => planOneOff(state, run), options);
    if (!plan.shown.length && mayExplain(options)) warn('nothing changed: the new values are the same as the old ones');
  }
  if (notice) warn(notice);
  return 0;
}

import { resolve } from 'node:path';
import { NumbumpError } from '../../core/basics/errors.ts';
import { requireRepository } from '../../git/repository.ts';
import { doWithoutSimpleGit } from '../../git/run.ts';
import { prepareMerge } from '../../merge/driver.ts';
import type { Invocation } from '../flags.ts';

/** The exit code by which hooks/merge-driver.sh knows that the file holds conflict markers. */
const CONFLICT = 3;

export async function run({ options, operands }: Invocation): Promise<number> {
  if (operands.length !== 4)
    throw new NumbumpError('merge-driver is called by git, with BASE OURS THEIRS PATH. "numbump install" sets that up');
  // git waits for the driver, once for each file of each commit.
  doWithoutSimpleGit();
  const locations = operands.slice(0, 3).map((file) => resolve(file));
  const markerSize = Number(process.env.NUMBUMP_MARKER_SIZE) || undefined;
  const preparedIn = process.env.NUMBUMP_PREPARED && resolve(process.env.NUMBUMP_PREPARED);
  const request = { locations, path: operands[3], configFile: options.config, markerSize, preparedIn };
  return (await prepareMerge(requireRepository(process.cwd()), request)) ? CONFLICT : 0;
}

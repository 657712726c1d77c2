import { resolve } from 'node:path';
import { NumbumpError } from '../../core/errors.ts';
import { requireRepository } from '../../git/repository.ts';
import { prepareMerge } from '../../merge/driver.ts';
import type { Invocation } from '../flags.ts';

export async function run({ options, operands }: Invocation): Promise<number> {
  if (operands.length !== 4)
    throw new NumbumpError('merge-driver is called by git, with BASE OURS THEIRS PATH. "numbump install" sets that up');
  const locations = operands.slice(0, 3).map((file) => resolve(file));
  await prepareMerge(requireRepository(process.cwd()), locations, operands[3], options.config);
  return 0;
}

import { stateOf } from '../../apply/state.ts';
import { findConfig } from '../../config/load.ts';
import { requireRepository } from '../../git/repository.ts';
import { planConfig } from '../../planning/from-config.ts';
import { carryOut } from '../carry-out.ts';
import type { Invocation } from '../flags.ts';
import { report } from '../report.ts';

export async function run({ options }: Invocation): Promise<number> {
  const cwd = process.cwd();
  const config =
    process.env.NUMBUMP === '0' ? undefined : await findConfig(requireRepository(cwd), cwd, options.config);
  if (config) await carryOut(stateOf(config.repository), () => planConfig(config, { mode: 'hook' }), options);
  else await report({ shown: [], patch: [] }, options);
  return 0;
}

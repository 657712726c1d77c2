import { type Config, loadConfig } from '../../config/load.ts';
import { NumbumpError } from '../../core/basics/errors.ts';
import { checkIsValue } from '../../core/schemes/version.ts';
import { storeFor } from '../../snapshots/store.ts';
import { realLocation } from '../../system/files.ts';
import { planSet, type SetOptions, valuesToSet } from '../../workflows/set.ts';
import { executeRules } from '../carry-out-rules.ts';
import { chooseValue } from '../choose-value.ts';
import { checkFlagsMatchOperands, type Invocation, refuseFlags, selectionOf } from '../flags.ts';
import { isTerminal } from '../terminal.ts';
import { runFiles } from './run-files.ts';

async function askForValue(config: Config, options: SetOptions, preid?: string): Promise<string> {
  return chooseValue(await valuesToSet(config, storeFor(config), { bump: 'patch', preid }, options));
}

export async function run({ options, operands }: Invocation): Promise<number> {
  const [given, ...files] = operands as [string?, ...string[]];
  checkFlagsMatchOperands(options, files, 'set VALUE');
  if (given !== undefined) {
    checkIsValue(given);
    refuseFlags(options, ['preid'], 'cannot be used with a value. Write it into the value, as in 1.2.3-rc.0');
  } else if (!isTerminal(0) || !isTerminal(2)) {
    throw new NumbumpError('"set" needs a value, as in "numbump set 1.2.3". It asks for one only on a terminal');
  }
  if (files.length) return runFiles(files, options, given);
  const request = { ...selectionOf(options), cwd: realLocation(process.cwd()) };
  const config = await loadConfig(request.cwd, options.config);
  const value = given ?? (await askForValue(config, request, options.preid));
  const whyNothing = (): string => `nothing changed: the value is ${value} already`;
  return executeRules(config, (stage) => planSet(config, value, { ...request, stage }), options, whyNothing);
}

import { NumbumpError } from '../../core/basics/errors.ts';
import { didYouMean, quoted } from '../../core/basics/suggest.ts';
import { requireRepository } from '../../git/repository.ts';
import { makeStateFolder, type State, stateOf } from '../../state/folder.ts';
import { liveClaims } from '../../state/lock.ts';
import { isDaemon, startDaemon, stopWatcher } from '../../watch/daemon.ts';
import { followLog, logReader } from '../../watch/log.ts';
import { type Invocation, type Options, refuseFlags } from '../flags.ts';
import { printJson } from '../report.ts';
import { say, stdout } from '../terminal.ts';

function tell(options: Options, line: string, fields: object): void {
  if (options.json) printJson(stdout, [], fields);
  else if (!options.quiet) say(line);
}

const ACTIONS: Record<string, (state: State, options: Options) => Promise<number>> = {
  async status(state, options) {
    const [watcher] = liveClaims(state, 'watcher');
    tell(options, watcher ? `running (process ${watcher.pid})` : 'not running', {
      running: Boolean(watcher),
      pid: watcher?.pid,
    });
    return watcher ? 0 : 1;
  },
  async stop(state, options) {
    const [watcher] = liveClaims(state, 'watcher');
    if (watcher) await stopWatcher(watcher);
    tell(options, watcher ? `stopped (process ${watcher.pid})` : 'not running', { running: false, pid: watcher?.pid });
    return 0;
  },
  async logs(state, options) {
    if (options.follow) {
      makeStateFolder(state);
      await followLog(state, (bytes) => stdout.write(bytes));
    } else stdout.write(logReader(state)());
    return 0;
  },
};

export async function run({ options, operands: [action, extra] }: Invocation): Promise<number> {
  if (action !== 'logs') refuseFlags(options, ['follow'], 'only works with "numbump watch logs"');
  if (action !== undefined) {
    const unknown = Object.hasOwn(ACTIONS, action) ? extra : action;
    if (unknown !== undefined)
      throw new NumbumpError(`"watch" does not know ${quoted(unknown)}. ${didYouMean(unknown, Object.keys(ACTIONS))}`);
    refuseFlags(
      options,
      ['daemon', 'stage', 'no-stage', 'dry-run'],
      `is for starting a watcher, not for "watch ${action}"`,
    );
    return ACTIONS[action](stateOf(requireRepository(process.cwd())), options);
  }
  if (!options.daemon || isDaemon()) return (await import('./watch-here.ts')).watchHere(options);
  const { pid, existing } = await startDaemon();
  const line = `${existing ? 'already watching' : 'watching'} in the background (process ${pid}). Stop it with "numbump watch stop"`;
  tell(options, line, { event: 'watching', running: true, pid });
  return 0;
}

// Runs the watcher in this process. It writes to the terminal or, if this process is the daemon, to the log.
import { dirname } from 'node:path';
import { type Config, loadConfig } from '../../config/load.ts';
import { NumbumpError } from '../../core/basics/errors.ts';
import { type State, stateOf } from '../../state/folder.ts';
import { claim, release } from '../../state/lock.ts';
import { SIGNALS } from '../../system/processes.ts';
import { isDaemon, reportStart } from '../../watch/daemon.ts';
import { appendToLog } from '../../watch/log.ts';
import { watchLimitError } from '../../watch/observer.ts';
import { Watcher, type WatchOptions } from '../../watch/watcher.ts';
import { stageChoice } from '../carry-out.ts';
import { describeError } from '../describe-error.ts';
import type { Options } from '../flags.ts';
import { printJson, report } from '../report.ts';
import { type Output, plural, say, stderr, stdout, warn } from '../terminal.ts';

// If two watchers start at the same moment, both release their claim. This is how long they keep trying again.
const CLAIM_RETRY_MS = 200;

function logOutput(state: State, { json, 'dry-run': isDry }: Options): Output {
  const write = (data: string | Buffer): boolean => {
    appendToLog(
      state,
      json || isDry ? data : data.toString().replace(/^(?=.)/gm, `${new Date().toISOString().slice(0, 19)}Z  `),
    );
    return true;
  };
  return { isTerminal: false, write };
}

async function watchUntilStopped(config: Config, options: Options, out: Output, errors: Output): Promise<void> {
  const state = stateOf(config.repository);
  // A dry run writes nothing, so it may run beside the real watcher. A daemon always needs a claim, because `watch
  // stop` finds it by that.
  const claimed = options['dry-run'] && !isDaemon() ? undefined : await claim(state, 'watcher', CLAIM_RETRY_MS);
  if (claimed?.rival) {
    if (isDaemon()) return reportStart({ ready: true, pid: claimed.rival.pid, existing: true });
    throw new NumbumpError(
      `a watcher is already running here (process ${claimed.rival.pid}). Stop it with "numbump watch stop"`,
    );
  }
  const announce = (event: string, line: string): void =>
    options.json ? printJson(out, [], { event }) : say(line, options['dry-run'] ? errors : out);
  const reporter: WatchOptions['reporter'] = {
    bumped: (plan) => report(plan, options, out, { event: 'bump' }),
    warn: (message) => warn(message, errors),
    failed: (error) => warn(describeError(error), errors),
    reloaded: ({ path }) => options.quiet || announce('reload', `reloaded ${path}`),
  };
  const [home, file] = [dirname(config.location), options.config && config.location];
  const reload = (): Promise<Config> => loadConfig(file ? config.repository.root : home, file);
  try {
    const watcher = new Watcher(config, {
      stage: stageChoice(options),
      dryRun: options['dry-run'],
      claim: claimed?.own,
      reload,
      reporter,
    });
    for (const signal of SIGNALS) process.on(signal, () => watcher.stop());
    // An error in an event handler must stop the watcher cleanly, and appear in the daemon's log.
    process.on('uncaughtException', (error) => watcher.stop(error));
    const ready = async (): Promise<void> => {
      if (!(await watcher.start())) return;
      announce(
        'watching',
        `watching ${config.repository.root} (${plural(config.rules.length, 'rule')} from ${config.path})`,
      );
      reportStart({ ready: true, pid: process.pid });
    };
    await Promise.all([ready(), watcher.stopped]);
  } finally {
    if (claimed) release(claimed.own);
  }
}

export async function watchHere(options: Options): Promise<number> {
  let errors = stderr;
  try {
    const config = await loadConfig(process.cwd(), options.config);
    // The user may later remove the folder in which the watcher was started.
    process.chdir(config.repository.root);
    const log = isDaemon() ? logOutput(stateOf(config.repository), options) : undefined;
    errors = log ?? stderr;
    await watchUntilStopped(config, options, log ?? stdout, errors);
    return 0;
  } catch (error) {
    const message = describeError(watchLimitError(error) ?? error);
    warn(message, errors);
    if (isDaemon()) reportStart({ error: message });
    return 2;
  }
}

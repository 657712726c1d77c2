import type { Writes } from '../../apply/writes.ts';
import { type Config, findConfig } from '../../config/load.ts';
import { NumbumpError } from '../../core/errors.ts';
import { readHead } from '../../git/commits.ts';
import { requireRepository } from '../../git/repository.ts';
import { diffStaged } from '../../git/staged.ts';
import { noteFor } from '../../history/before-commit.ts';
import { isConventional } from '../../history/levels.ts';
import { forgetPicks } from '../../history/picks.ts';
import { lacksPostCommit } from '../../install/post-commit.ts';
import { stateOf } from '../../state/folder.ts';
import { leaveNote } from '../../state/notes.ts';
import { type CommitWrites, planCommit } from '../../workflows/commit.ts';
import { carryOut } from '../carry-out.ts';
import type { Invocation, Options } from '../flags.ts';
import { report } from '../report.ts';
import { warn } from '../terminal.ts';

/** Without it, every commit would get a patch, whatever its message. */
function requirePostCommit({ repository }: Config, { triggered }: CommitWrites): void {
  const rule = triggered.find(isConventional);
  if (rule && lacksPostCommit(repository))
    throw new NumbumpError(
      `${rule.source}: "bump: conventional" needs numbump's post-commit hook. Run "numbump install"`,
    );
}

/** Returns whether there was a config. */
async function bumpStaged(options: Options): Promise<boolean> {
  const cwd = process.cwd();
  const repository = requireRepository(cwd);
  // git is started first, and works while the config is parsed.
  const { commit } = await readHead(repository);
  const staged = commit === undefined ? undefined : diffStaged(repository, commit);
  await new Promise(setImmediate);
  const config = await findConfig(repository, cwd, options.config);
  if (!config) return false;
  const makePlan = async (): Promise<Writes> => {
    const plan = await planCommit(config, staged);
    const note = await noteFor(config, plan);
    requirePostCommit(config, plan);
    if (!options['dry-run']) leaveNote(stateOf(repository), config.path, note);
    return plan;
  };
  const skipped = options['dry-run'] ? undefined : forgetPicks(repository, commit);
  if (skipped && config.data.renumber !== false)
    warn(
      `the last picks ended without a commit, so their numbers were not checked. Run: numbump renumber ${skipped.slice(0, 10)}`,
    );
  await carryOut(stateOf(repository), makePlan, options);
  return true;
}

export async function run({ options }: Invocation): Promise<number> {
  if (process.env.NUMBUMP === '0' || !(await bumpStaged(options))) await report({ shown: [], patch: [] }, options);
  return 0;
}

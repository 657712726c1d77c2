import { planAndApply } from '../../apply/index.ts';
import { type Config, findConfig } from '../../config/load.ts';
import { ignoreFault, NumbumpError, unlessFault } from '../../core/basics/errors.ts';
import { isConventional } from '../../core/rules/levels.ts';
import { readHead } from '../../git/commits.ts';
import { requireRepository } from '../../git/repository.ts';
import { diffStaged } from '../../git/staged.ts';
import { noteFor } from '../../history/before-commit.ts';
import { forgetPicks } from '../../history/picks.ts';
import { lacksPostCommit } from '../../install/post-commit.ts';
import { isInsideRelease } from '../../release/inside.ts';
import { stateOf } from '../../state/folder.ts';
import { leaveNote } from '../../state/notes.ts';
import { isShortcutCurrent, readStagedList } from '../../state/shortcut.ts';
import { type CommitWrites, planCommit } from '../../workflows/commit.ts';
import { carryOut } from '../carry-out.ts';
import type { Invocation, Options } from '../flags.ts';
import { mayExplain, report } from '../report.ts';
import { warn } from '../terminal.ts';

/** Without the post-commit hook, every commit would get a patch, whatever its message. */
function requirePostCommit({ repository }: Config, { triggered }: CommitWrites): void {
  const rule = triggered.find(isConventional);
  if (rule && lacksPostCommit(repository))
    throw new NumbumpError(
      `${rule.source}: "bump: conventional" needs numbump's post-commit hook. Run "numbump install"`,
    );
}

/** Takes back bumps in the work tree whose cause is gone. After a failure, the next commit tries again. */
async function cleanUp({ state, shown, planCleanUp }: CommitWrites, options: Options): Promise<void> {
  if (!planCleanUp || options['dry-run'] || isInsideRelease(state)) return;
  const cleaned = await planAndApply(state, planCleanUp).catch(ignoreFault);
  const news = cleaned?.shown.filter(({ path }) => !shown.some((file) => file.path === path)) ?? [];
  if (mayExplain(options)) await report({ shown: news, patch: [] }, options);
}

/** What is written here only saves time, so a failure does not stop the commit. */
async function prepareNextCommit(config: Config, flag: string | undefined): Promise<void> {
  if (config.keep) unlessFault(config.keep);
  if (isShortcutCurrent(config.repository, flag, config.data)) return;
  await (await import('../../install/shortcut.ts')).writeShortcut(config, flag).catch(ignoreFault);
}

/** Returns the exit code, or undefined if there is no config. */
async function bumpStaged(options: Options): Promise<number | undefined> {
  const cwd = process.cwd();
  const repository = requireRepository(cwd);
  const { commit } = await readHead(repository);
  const staged = commit === undefined ? undefined : diffStaged(repository, commit, () => readStagedList(repository));
  const config = await findConfig(repository, cwd, options.config);
  if (!config) return undefined;
  const makePlan = async (): Promise<CommitWrites> => {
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
  const plan = await carryOut(stateOf(repository), makePlan, options);
  await cleanUp(plan, options);
  if (!options['dry-run'] && !isInsideRelease(plan.state)) await prepareNextCommit(config, options.config);
  if (!plan.isEmpty || !plan.shown.length) return 0;
  warn(
    'nothing to commit: only a bump was staged, without the change that caused it. Stage your changes with "git add"',
  );
  return 1;
}

export async function run({ options }: Invocation): Promise<number> {
  const code = process.env.NUMBUMP === '0' ? undefined : await bumpStaged(options);
  if (code === undefined) await report({ shown: [], patch: [] }, options);
  return code ?? 0;
}

import { planAndApply } from '../../apply/index.ts';
import { bumpsOf } from '../../apply/writes.ts';
import { type Config, findConfig, loadConfig } from '../../config/load.ts';
import { NumbumpError } from '../../core/basics/errors.ts';
import { didYouMean, quoted } from '../../core/basics/suggest.ts';
import { type Head, readHead, resolveCommit } from '../../git/commits.ts';
import { asText, type Commit } from '../../git/objects.ts';
import { operationUnderWay, type Repository, requireRepository } from '../../git/repository.ts';
import { doWithoutSimpleGit } from '../../git/run.ts';
import { versionTags } from '../../history/before-commit.ts';
import type { Correction } from '../../history/correct.ts';
import { afterAm, afterCommit, afterMerge, afterRebase, type Made, madeSince } from '../../history/made.ts';
import { finishPicks } from '../../history/picks.ts';
import { copyNotes, handBackToRebase } from '../../history/rebase-state.ts';
import { planRenumbering, type Renumbering, unbumpedSince } from '../../history/renumber.ts';
import { findPickedUpstream, type Remade, removeCommits, skipsPicked } from '../../history/skip-picked.ts';
import { shellQuote } from '../../install/shell.ts';
import { stateOf } from '../../state/folder.ts';
import { type Note, takeNote } from '../../state/notes.ts';
import { describeError } from '../describe-error.ts';
import type { Invocation, Options } from '../flags.ts';
import { mayExplain, printJson, report } from '../report.ts';
import { plural, say, stdout, warn } from '../terminal.ts';

const MAX_LINES = 20;
const HOOKS: Record<string, (config: Config, head: Head) => Promise<(Made & { note?: Note }) | undefined>> = {
  'post-commit': ({ repository, path }, head) => afterCommit(repository, head, takeNote(stateOf(repository), path)),
  'post-merge': ({ repository }, head) => afterMerge(repository, head),
  'post-rewrite': ({ repository }, head) => afterRebase(repository, head),
  'post-applypatch': ({ repository }, head) => afterAm(repository, head),
};

const short = (id: string): string => id.slice(0, 10);
const titleOf = ({ message }: Commit): string => quoted(asText(message).split('\n', 1)[0]);
const command = (words: string[], { config }: Options): string =>
  ['numbump', ...words, ...(config ? ['--config', config] : [])].map(shellQuote).join(' ');

function linesFor({ commit, rewrites, emptied }: Correction, newIds: Map<string, string>): string[] {
  if (emptied === 'dropped') return [`${short(commit.id)}  dropped: nothing was left of it but numbump's own bump`];
  const id = short(newIds.get(commit.id) ?? commit.id);
  if (emptied) return [`${id}  kept as an empty commit: nothing was left of it but numbump's own bump`];
  return [...bumpsOf(rewrites)].map(
    ({ file, line, from, to, rule }) => `${id}  ${file}:${line}  ${from} → ${to}  (${rule})`,
  );
}

function printCorrections({ corrections, newIds }: Renumbering): void {
  const lines = corrections.flatMap((correction) => linesFor(correction, newIds));
  say(`numbump: renumbered ${plural(corrections.length, 'commit')}`);
  for (const line of lines.slice(0, MAX_LINES)) say(`  ${line}`);
  if (lines.length > MAX_LINES) say(`  and ${plural(lines.length - MAX_LINES, 'more value')}`);
}

/** Puts the new ids into the rebase's lists and the list of picks, and copies the commits' notes. */
async function passOn(repository: Repository, { made, newIds, dropped }: Remade): Promise<void> {
  if (made.command === 'rebase') await handBackToRebase(repository, newIds);
  finishPicks(repository, newIds);
  const kept = [...newIds].filter(([id]) => !dropped.includes(id));
  await copyNotes(repository, kept, made.command === 'commit' ? 'amend' : 'rebase');
}

/** Returns what is left of a rebase without the commits that have been picked upstream. */
async function withoutPicked(config: Config, made: Made, options: Options): Promise<Made> {
  const skips = skipsPicked();
  if (skips === false || options['dry-run']) return made;
  let picked: Commit[] = [];
  try {
    const found = await findPickedUpstream(config, made);
    picked = found.picked;
    if (!picked.length) return made;
    if (!skips) throw new NumbumpError('the rebase may have been started with --reapply-cherry-picks');
    const remade = await removeCommits(config.repository, found.among, picked);
    await passOn(config.repository, remade);
    if (mayExplain(options))
      for (const commit of picked) say(`numbump: skipped ${titleOf(commit)}, which has been picked upstream`);
    return remade.made;
  } catch (error) {
    const cause = describeError(error);
    if (!picked.length) warn(`could not look for commits that have been picked upstream: ${cause}`);
    for (const commit of picked)
      warn(
        `${titleOf(commit)} has been picked upstream, but was applied again and kept: ${cause}. To drop it, use "git rebase -i"`,
      );
    return made;
  }
}

async function correct(config: Config, made: Made, options: Options): Promise<Renumbering> {
  const { repository } = config;
  if (options['dry-run']) {
    const planned = await planRenumbering(config, made, true);
    await report(planned, options);
    return planned;
  }
  const done = await planAndApply(stateOf(repository), () => planRenumbering(config, made));
  const dropped = done.corrections.filter(({ emptied }) => emptied === 'dropped').map(({ commit }) => commit.id);
  await passOn(repository, { made, newIds: done.newIds, dropped });
  if (options.json)
    printJson(
      stdout,
      done.corrections.flatMap(({ rewrites }) => rewrites),
      { commits: Object.fromEntries(done.newIds) },
    );
  else if (done.corrections.length && !options.quiet) printCorrections(done);
  return done;
}

async function warnOfTags(config: Config, { formerTip, note }: Made & { note?: Note }): Promise<void> {
  const tags =
    note?.tags ?? (formerTip ? await versionTags(config, [`--merged=${formerTip}`, '--no-merged=HEAD']) : []);
  if (tags.length)
    warn(
      `the ${tags.length > 1 ? 'tags' : 'tag'} ${tags.join(', ')} ${tags.length > 1 ? 'are' : 'is'} on a commit that is no longer on this branch`,
    );
}

async function afterHook(hook: string, options: Options): Promise<number> {
  if (!Object.hasOwn(HOOKS, hook))
    throw new NumbumpError(`--after does not know ${quoted(hook)}. ${didYouMean(hook, Object.keys(HOOKS))}`);
  // git waits for this hook.
  doWithoutSimpleGit();
  const repository = requireRepository(process.cwd());
  const config = process.env.NUMBUMP === '0' ? undefined : await findConfig(repository, process.cwd(), options.config);
  if (!config) return 0;
  const head = await readHead(repository);
  const made = await HOOKS[hook](config, head);
  if (config.data.renumber === false) return 0;
  const unbumped = hook === 'post-merge' && !made ? await unbumpedSince(config, head) : undefined;
  if (unbumped)
    warn(
      `these commits changed watched files without a bump, and were left as they are. Run: ${command(['run', '--base', short(unbumped), '--commit'], options)}`,
    );
  if (!made) return 0;
  await warnOfTags(config, made);
  try {
    await correct(config, made.command === 'rebase' ? await withoutPicked(config, made, options) : made, options);
    return 0;
  } catch (error) {
    const [start] = made.commits[0]?.parents ?? [];
    warn(`the ${made.command} was left as git made it, so its numbers may repeat: ${describeError(error)}`);
    if (start) warn(`to try again, run: ${command(['renumber', short(start)], options)}`);
    return 2;
  }
}

export async function run({ options, operands: [since, extra] }: Invocation): Promise<number> {
  if (options.after && since === undefined) return afterHook(options.after, options);
  if (since === undefined || extra !== undefined || options.after)
    throw new NumbumpError(
      '"renumber" needs one commit, and corrects those after it. For example: numbump renumber origin/main',
    );
  const config = await loadConfig(process.cwd(), options.config);
  const { repository } = config;
  const [start, operation] = [await resolveCommit(repository, since), operationUnderWay(repository)];
  if (!start) throw new NumbumpError(`there is no commit named ${quoted(since)}. Check the name with "git log"`);
  if (operation) throw new NumbumpError(`a ${operation} is in progress. Finish it first`);
  const { corrections } = await correct(
    config,
    await madeSince(repository, await readHead(repository), start),
    options,
  );
  if (!corrections.length && mayExplain(options)) warn('nothing to renumber among the commits that no remote has');
  return 0;
}

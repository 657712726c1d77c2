import type { Config } from '../../config/load.ts';
import { NumbumpError } from '../../core/basics/errors.ts';
import { tryNext } from '../../core/bump/bumper.ts';
import { byFile } from '../../core/plan/next-value.ts';
import { requireRepository } from '../../git/repository.ts';
import { addConfig, findProject, type Project } from '../../init/project.ts';
import { ONLY_IN_RELEASES, type Proposal } from '../../init/proposal.ts';
import { describeLeftOut, reasonFor } from '../../init/render.ts';
import { inspectSetup } from '../../install/inspect.ts';
import { planInstall } from '../../install/install.ts';
import { installQuestion } from '../../install/question.ts';
import { Setup } from '../../install/setup.ts';
import { survey } from '../../workflows/status.ts';
import { type Confirm, withQuestions } from '../ask.ts';
import type { Invocation, Options } from '../flags.ts';
import { withProgress } from '../progress.ts';
import { mayExplain } from '../report.ts';
import { runSetup } from '../run-setup.ts';
import { isTerminal, plural, say, warn } from '../terminal.ts';

const MAX_LINES = 10;

/** Names a rule's files or folders for the user. It uses the rule's globs, if there are any. */
function placesOf({ each, homes }: Proposal): string {
  const { globs } = homes[0];
  if (each) return `${globs?.join(', ')} in ${plural(homes.length, 'folder')} (${each.join(', ')})`;
  return globs ? globs.join(', ') : homes.map(({ path, value }) => `${path} (${value})`).join(', ');
}

function triggerOf({ when, watches, homes }: Proposal): string {
  if (when === ONLY_IN_RELEASES) return 'only in releases';
  if (when) return `when ${when.filter((glob) => !glob.startsWith('!')).join(', ')} changes`;
  if (watches !== undefined) return 'when anything but docs, tests and dot files changes';
  return homes[0].hits[0].refersTo ? 'when the file that it names changes' : 'when its file changes';
}

function questionFor(proposal: Proposal): string {
  const copies = [...new Set(proposal.copies.map(({ place }) => place.path))];
  const followers = copies.length ? `, with its copies in ${copies.join(', ')},` : '';
  return `Bump the number in ${placesOf(proposal)}${followers} ${triggerOf(proposal)}?`;
}

async function previewNextCommit(config: Config): Promise<void> {
  const outcomes = (await survey(config)).outcomes.filter(
    ({ rule }) => config.data.rules[rule.index].when !== ONLY_IN_RELEASES[0],
  );
  const files = outcomes.flatMap(({ values }) => byFile(values));
  const lines = files.map(([{ file, bumper, hit, base, rule }]) => {
    const next = `${hit.value} → ${tryNext(bumper, hit) ?? '(at its limit)'}`;
    return `  ${file.path}  ${next}  (${rule.label})${base ? '' : ', once the file has been committed'}`;
  });
  const { hook } = await inspectSetup(config);
  if (!hook.live) say(`The hook is ${hook.detail}.`);
  say(`${hook.live ? 'The next' : 'Once it is active, a'} commit that triggers a rule will bump:`);
  for (const line of lines.slice(0, MAX_LINES)) say(line);
  if (lines.length > MAX_LINES) say(`  and ${plural(lines.length - MAX_LINES, 'more value')}`);
}

function warningsOf({ firstVersion, remarks, leftOut }: Project): string[] {
  return [
    ...(firstVersion ? ['no version was found in a file of a known kind, so it is kept in a new VERSION file'] : []),
    ...remarks,
    ...describeLeftOut(leftOut).map((line) => `left out: ${line}`),
  ];
}

function describeRule(proposal: Proposal): string[] {
  const lines = [...new Set(proposal.copies.map((copy) => `    ${copy.place.path}: ${copy.why}`))];
  const more = lines.length > MAX_LINES ? [`    and ${lines.length - MAX_LINES} more`] : [];
  return [`  ${placesOf(proposal)}: ${reasonFor(proposal)}`, ...lines.slice(0, MAX_LINES), ...more];
}

function report(project: Project, setup: Setup, options: Options): void {
  const { proposals, firstVersion, replayed } = project;
  const score = replayed && !firstVersion ? [replayed] : [];
  if (options.json) setup.notes.push(...score, ...warningsOf(project));
  if (!mayExplain(options)) return;
  // In a dry run, standard output is the patch.
  if (options['dry-run']) for (const line of score) warn(line);
  else if (!firstVersion) for (const line of ['Found:', ...proposals.flatMap(describeRule), ...score]) say(line);
  for (const warning of warningsOf(project)) warn(warning);
}

/** Plans the config and then the hooks. With `confirm`, it plans only what the user agrees to. */
async function planSetup(project: Project, setup: Setup, confirm?: Confirm): Promise<Config> {
  const proposals: Proposal[] = [];
  for (const proposal of project.proposals)
    if (!confirm || (await confirm(questionFor(proposal)))) proposals.push(proposal);
  if (!proposals.length) throw new NumbumpError('no rule was chosen, so nothing was written');
  const config = await addConfig(setup, { ...project, proposals });
  if (!confirm || (await confirm(await installQuestion(config, setup)))) await planInstall(config, setup);
  return config;
}

export async function run({ options }: Invocation): Promise<number> {
  const setup = new Setup(requireRepository(process.cwd()));
  const project = await withProgress(() => findProject(setup, process.cwd(), options.config), options.quiet);
  report(project, setup, options);
  const config = await (!options.yes && isTerminal(0)
    ? withQuestions((confirm) => planSetup(project, setup, confirm))
    : planSetup(project, setup));
  await runSetup(setup, options, '');
  if (mayExplain(options) && !options['dry-run']) await previewNextCommit(config);
  return 0;
}

import type { Config } from '../../config/load.ts';
import { tryNext } from '../../core/bumper.ts';
import { NumbumpError } from '../../core/errors.ts';
import { byFile } from '../../core/plan/next-value.ts';
import { requireRepository } from '../../git/repository.ts';
import { addConfig, findProject, type Project } from '../../init/project.ts';
import type { Proposal } from '../../init/proposal.ts';
import { describeLeftOut } from '../../init/render.ts';
import { inspectSetup } from '../../install/inspect.ts';
import { planInstall } from '../../install/install.ts';
import { Setup } from '../../install/setup.ts';
import { survey } from '../../workflows/status.ts';
import { confirmEach } from '../ask.ts';
import type { Invocation } from '../flags.ts';
import { isChatty } from '../report.ts';
import { runSetup } from '../run-setup.ts';
import { isTerminal, plural, say, warn } from '../terminal.ts';

const MAX_LINES = 10;

function questionFor({ each, homes, copies, watches }: Proposal): string {
  const what = each
    ? `each of ${plural(homes.length, 'package')} in ${each.join(', ')}`
    : homes.map(({ path, value }) => `${path} (${value})`).join(', ');
  const followers = copies.length
    ? `, with its copies in ${[...new Set(copies.map(({ place }) => place.path))].join(', ')},`
    : '';
  return `Bump ${what}${followers} when ${watches === undefined ? 'it changes' : 'anything but docs and tests changes'}?`;
}

async function previewNextCommit(config: Config): Promise<void> {
  const files = (await survey(config)).outcomes.flatMap(({ values }) => byFile(values));
  const lines = files.map(([{ file, bumper, hit, base, rule }]) => {
    const next = `${hit.value} → ${tryNext(bumper, hit) ?? '(at its limit)'}`;
    return `  ${file.path}  ${next}  (${rule.label})${base ? '' : ', once the file has been committed'}`;
  });
  const { hook } = await inspectSetup(config);
  if (!hook.live) say(`The hook is ${hook.detail}.`);
  say(`${hook.live ? 'The next' : 'Once it is live, a'} commit that triggers a rule will bump:`);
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

function describeChoices({ homes, each, why, copies }: Proposal): string[] {
  const lines = copies.map((copy) => `    ${copy.place.path}: ${copy.why}`);
  const shown = [...new Set(lines)];
  const more = shown.length > MAX_LINES ? [`    and ${shown.length - MAX_LINES} more`] : [];
  return [`  ${(each ?? homes.map(({ path }) => path)).join(', ')}: ${why}`, ...shown.slice(0, MAX_LINES), ...more];
}

export async function run({ options }: Invocation): Promise<number> {
  const setup = new Setup(requireRepository(process.cwd()));
  const project = await findProject(setup, process.cwd(), options.config);
  const questions = [...project.proposals.map(questionFor), 'Install the hook and the merge driver?'];
  if (isChatty(options) && !options['dry-run'] && !project.firstVersion)
    for (const line of ['Found:', ...project.proposals.flatMap(describeChoices)]) say(line);
  if (options.json) setup.notes.push(...warningsOf(project));
  else if (!options.quiet) for (const warning of warningsOf(project)) warn(warning);
  const answers = !options.yes && isTerminal(0) ? await confirmEach(questions) : questions.map(() => true);
  const proposals = project.proposals.filter((_, index) => answers[index]);
  if (!proposals.length) throw new NumbumpError('no rule was chosen, so nothing was written');

  const config = await addConfig(setup, { ...project, proposals });
  if (answers.at(-1)) await planInstall(config, setup);
  await runSetup(setup, options, '');
  if (isChatty(options) && !options['dry-run']) await previewNextCommit(config);
  return 0;
}

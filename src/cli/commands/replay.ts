import { loadConfig } from '../../config/load.ts';
import { NumbumpError } from '../../core/basics/errors.ts';
import { quoted } from '../../core/basics/suggest.ts';
import { isShallowBoundary } from '../../git/log.ts';
import { countVerdicts, DEFAULT_COMMITS, type Replayed, replay } from '../../workflows/replay.ts';
import type { Invocation } from '../flags.ts';
import { withProgress } from '../progress.ts';
import { printJson } from '../report.ts';
import { plural, say, stdout, warn } from '../terminal.ts';

const MAX_COUNT = 2 ** 31 - 1;
const MAX_SUBJECT_LENGTH = 50;

function parseCount(operands: string[]): number {
  if (!operands.length) return DEFAULT_COMMITS;
  const given = operands.join(' ');
  if (/^\d+$/.test(given) && Number(given) > 0) return Math.min(Number(given), MAX_COUNT);
  throw new NumbumpError(`${quoted(given)} is not a number of commits. Give one from 1 up: numbump replay 100`);
}

function describe({ commit, rule, verdict, file, triggers }: Replayed): string {
  const letters = [...commit.subject];
  const subject =
    letters.length > MAX_SUBJECT_LENGTH ? `${letters.slice(0, MAX_SUBJECT_LENGTH - 1).join('')}…` : commit.subject;
  const cause = verdict === 'forgotten' && triggers[0] && !triggers.includes(file) ? `: ${triggers[0]} changed` : '';
  return `${verdict.padEnd(11)}  ${commit.shortId}  ${subject}  ${file}  (${rule}${cause})`;
}

export async function run({ options, operands }: Invocation): Promise<number> {
  const count = parseCount(operands);
  const config = await loadConfig(process.cwd(), options.config);
  const { commits, verdicts, faults } = await withProgress(() => replay(config, count, options.rule), options.quiet);
  const counts = countVerdicts(verdicts);
  if (!options.quiet) {
    for (const { commit, message } of faults) warn(`${commit.shortId} was skipped: ${message}`);
    if (commits.some(({ id, parent }) => !parent && isShallowBoundary(config.repository, id)))
      warn('this shallow clone lacks the earlier commits. To get them, run: git fetch --unshallow');
  }
  if (options.json) {
    const entries = verdicts.map(({ commit: { id, subject }, rule, folder, verdict, file }) => {
      return { commit: id, subject, rule, folder, verdict, file };
    });
    printJson(stdout, [], { ...counts, commits: entries });
  } else if (!options.quiet) {
    for (const one of verdicts) if (one.verdict !== 'agrees') say(describe(one));
    const { agrees, forgotten, unexplained } = counts;
    if (forgotten) say('"forgotten" means that the rule would have bumped the number, but the commit did not.');
    if (unexplained) say('"unexplained" means that the commit changed the number, but no file that the rule watches.');
    const agreeing = `${agrees} ${agrees === 1 ? 'agrees' : 'agree'}`;
    say(`${plural(commits.length, 'commit')}: ${agreeing}, ${forgotten} forgotten, ${unexplained} unexplained`);
  }
  return 0;
}

// Proposes and verifies the rules for a folder, and lists what was left out.
import { ignoreFault } from '../core/basics/errors.ts';
import { lineCounter } from '../core/basics/position.ts';
import type { Span } from '../core/text/align.ts';
import type { Repository } from '../git/repository.ts';
import { countVerdicts } from '../workflows/replay.ts';
import { detect } from './detect.ts';
import { Judge } from './everyday/judge.ts';
import { NO_HISTORY, readRecentHistory } from './everyday/raises.ts';
import { listProject, type ProjectFiles } from './files.ts';
import { withCopyGlobs } from './kinds.ts';
import { findTagTool } from './manifests.ts';
import { openPast, type Past } from './past/past.ts';
import { isPlainTag } from './past/tags.ts';
import { isChangelog, isNotShipped } from './paths.ts';
import { covers, overlaps } from './places/place.ts';
import { partsOf, WHOLE } from './places/spellings.ts';
import { type Findings, type LeftOut, type Proposal, placesOfRule } from './proposal.ts';
import { readOtherTools } from './tools/index.ts';
import type { ListedCopy } from './tools/tool.ts';
import { compilerAt, trialAt, verify, type Written } from './trial.ts';

export interface Survey extends Findings {
  /** Whether there was a version at all, even one that failed its trial. */
  hasVersion: boolean;
  /** What the user should know besides. */
  remarks: string[];
  /** The score of all the rules together. */
  replayed?: string;
  /** The version in the newest tag. */
  tagged?: string;
}

/** The other lines that contain the version, and that no bump will update. */
function otherMentions(proposal: Proposal, written: Written[], files: ProjectFiles): LeftOut[] {
  const [{ value }] = proposal.homes;
  if (partsOf(value).length < 3) return [];
  const places = placesOfRule(proposal);
  return files
    .likeliest()
    .filter(({ path }) => !isChangelog(path) && !isNotShipped(path.replace(/^docs?\//, '')))
    .flatMap(({ path, text }) => {
      const isMissed = (span: Span): boolean =>
        !written.some((other) => other.path === path && overlaps(other, span)) &&
        !places.some((place) => place.path === path && covers(place, span));
      const span = WHOLE.spansIn(text, value).find(isMissed);
      const why = `${value} is there too. If it should change with each bump, add the file to "sync"`;
      return span ? { path: `${path}:${lineCounter(text)(span.start)}`, why } : [];
    });
}

function listedButUnused(listed: ListedCopy[], proposals: Proposal[], written: Written[]): LeftOut[] {
  const places = proposals.flatMap(placesOfRule);
  const reached = new Set([...written, ...places].map(({ path }) => path));
  return listed
    .filter(({ path }) => !reached.has(path))
    .map(({ path, by }) => ({
      path,
      why: `listed in ${by}, but it is a changelog, lacks the version, or did not change in the last releases`,
    }));
}

function remarksOn(past: Past, files: ProjectFiles, hasVersion: boolean): string[] {
  const [tool, tag] = [findTagTool(files), past.tags.find(isPlainTag)];
  const source = tool ?? (!hasVersion && tag && `the newest is ${tag}`);
  return [
    ...(past.limitation ? [past.limitation] : []),
    ...(source
      ? [
          `the version seems to come from git tags (${source}). numbump keeps the version in a file, and makes a tag only with "numbump run --tag"`,
        ]
      : []),
  ];
}

/** The score of all the rules together, for a reader who does not know the words of `numbump replay`. */
async function describeReplay(judge: Judge, proposals: Proposal[]): Promise<string | undefined> {
  const { count, verdicts } = await judge.replay(proposals);
  const { agrees, forgotten, unexplained } = countVerdicts(verdicts);
  const [commits, due] = [count === 1 ? 'commit' : `${count} commits`, agrees + forgotten];
  if (!due) return count ? `In the last ${commits}, these rules would have made no bump.` : undefined;
  return (
    `In the last ${commits}, these rules would have made ${due} bump${due === 1 ? '' : 's'}. ` +
    `The authors made ${agrees} of them${unexplained ? `, and ${unexplained} that no rule explains` : ''}.` +
    (forgotten + unexplained ? ' To see the differences, run: numbump replay' : '')
  );
}

export async function surveyFolder(repository: Repository, folder: string, location: string): Promise<Survey> {
  const [files, past] = await Promise.all([listProject(repository, folder), openPast(repository, folder)]);
  const settings = await readOtherTools(files);
  const recent =
    (past.commits.length > 1 && (await readRecentHistory(repository, folder).catch(ignoreFault))) || NO_HISTORY;
  const judge = new Judge(recent, files, compilerAt(repository, location), folder);
  const found = await detect({ files, past, recent, judge, settings });
  const trial = trialAt(repository, location, folder);
  const verified = await Promise.all(found.proposals.map((proposal) => verify(proposal, trial)));
  const proposals = await Promise.all(
    verified.flatMap(({ proposal }) => (proposal ? withCopyGlobs(proposal, files) : [])),
  );
  const written = verified.flatMap((one) => one.written);
  const explained = [
    ...found.leftOut,
    ...verified.flatMap((one) => one.leftOut),
    ...listedButUnused(settings?.listed ?? [], proposals, written),
  ];
  const others = proposals[0] && !proposals[0].homes[0].globs ? otherMentions(proposals[0], written, files) : [];
  const hasVersion = found.proposals.length > 0;
  return {
    proposals,
    leftOut: [...explained, ...others.filter(({ path }) => !explained.some((one) => path.startsWith(`${one.path}:`)))],
    hasVersion,
    replayed: await describeReplay(judge, proposals),
    remarks: remarksOn(past, files, hasVersion),
    tagged: past.tags.map((tag) => /^v?(\d+\.\d+\.\d+)$/.exec(tag)?.[1]).find(Boolean),
  };
}

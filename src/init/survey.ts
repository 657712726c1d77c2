// From a folder to its verified rules, with all that was left out.
import type { Repository } from '../git/repository.ts';
import { detect } from './detect.ts';
import { listProject, type ProjectFiles } from './files.ts';
import { findTagTool } from './manifests.ts';
import { openPast, type Past } from './past/past.ts';
import { isPlainTag } from './past/tags.ts';
import { isChangelog, isNotShipped } from './paths.ts';
import { covers, overlaps } from './places/place.ts';
import { partsOf, WHOLE } from './places/spellings.ts';
import type { Findings, LeftOut, Proposal } from './proposal.ts';
import { readOtherTools } from './tools/index.ts';
import type { ListedCopy } from './tools/tool.ts';
import { trialAt, verify, type Written } from './trial.ts';

export interface Survey extends Findings {
  /** Whether there was a version at all, even one that failed its trial. */
  hasVersion: boolean;
  /** What the user should know besides. */
  remarks: string[];
  /** The version in the newest tag. */
  tagged?: string;
}

/** The files in which the version stands where no bump will write. */
function otherMentions({ homes, copies }: Proposal, written: Written[], files: ProjectFiles): LeftOut[] {
  const [{ value }] = homes;
  if (partsOf(value).length < 3) return [];
  const places = [...homes, ...copies.map(({ place }) => place)];
  return files
    .likeliest()
    .filter(({ path }) => !isChangelog(path) && !isNotShipped(path.replace(/^docs?\//, '')))
    .filter(({ path, text }) =>
      WHOLE.spansIn(text, value).some(
        (span) =>
          !written.some((other) => other.path === path && overlaps(other, span)) &&
          !places.some((place) => place.path === path && covers(place, span)),
      ),
    )
    .map(({ path }) => ({
      path,
      why: `${value} stands there too, but history does not show it to be a copy. If it is one, add it to "sync"`,
    }));
}

function listedButUnused(listed: ListedCopy[], proposals: Proposal[], written: Written[]): LeftOut[] {
  const places = proposals.flatMap(({ homes, copies }) => [...homes, ...copies.map(({ place }) => place)]);
  const reached = new Set([...written, ...places].map(({ path }) => path));
  return listed
    .filter(({ path }) => !reached.has(path))
    .map(({ path, by }) => ({
      path,
      why: `listed in ${by}, but it is a changelog, lacks the version, or did not move in the last releases`,
    }));
}

function remarksOn(past: Past, files: ProjectFiles, hasVersion: boolean): string[] {
  const [tool, tag] = [findTagTool(files), past.tags.find(isPlainTag)];
  const source = tool ?? (!hasVersion && tag && `the newest is ${tag}`);
  return [
    ...(past.whyUnread ? [`the history was not read, since ${past.whyUnread}`] : []),
    ...(source
      ? [
          `the version seems to come from git tags (${source}). numbump edits files, and tags only with "numbump run --tag"`,
        ]
      : []),
  ];
}

export async function surveyFolder(repository: Repository, folder: string, location: string): Promise<Survey> {
  const [files, past] = await Promise.all([listProject(repository, folder), openPast(repository, folder)]);
  const settings = await readOtherTools(files);
  const found = await detect(files, past, settings);
  const trial = trialAt(repository, location, folder);
  const verified = await Promise.all(found.proposals.map((proposal) => verify(proposal, trial)));
  const proposals = verified.flatMap(({ proposal }) => proposal ?? []);
  const written = verified.flatMap((one) => one.written);
  const explained = [
    ...found.leftOut,
    ...verified.flatMap((one) => one.leftOut),
    ...listedButUnused(settings?.listed ?? [], proposals, written),
  ];
  const others = proposals[0] && !proposals[0].each ? otherMentions(proposals[0], written, files) : [];
  const hasVersion = found.proposals.length > 0;
  return {
    proposals,
    leftOut: [...explained, ...others.filter(({ path }) => !explained.some((one) => one.path === path))],
    hasVersion,
    remarks: remarksOn(past, files, hasVersion),
    tagged: past.tags.map((tag) => /^v?(\d+\.\d+\.\d+)$/.exec(tag)?.[1]).find(Boolean),
  };
}

// Builds the notes in `status` about references and globs that look correct, but never cause a bump.
import { ignoreFault } from '../core/basics/errors.ts';
import { lineCounter } from '../core/basics/position.ts';
import { quoted } from '../core/basics/suggest.ts';
import { findBusters } from '../core/locators/busters.ts';
import { deepGlob, isGlob } from '../core/paths/glob.ts';
import type { PathSet } from '../core/paths/path-set.ts';
import { readText } from '../core/paths/snapshot.ts';
import { byFile } from '../core/plan/next-value.ts';
import type { Outcome, Subject } from '../core/plan/types.ts';
import { targetsOf } from '../core/rules/folders.ts';
import type { Rule } from '../core/rules/rule.ts';

/** The patterns of a set that match no file in any of the rule's folders. */
function unmatched(rule: Rule, set: PathSet | undefined, paths: string[]): string[] {
  const inFolders = (rule.each?.patterns(rule.folder) ?? [rule.folder]).map((folder) => set?.asWritten(folder) ?? []);
  return inFolders[0].filter((_, at) => !inFolders.some((patterns) => paths.some(deepGlob(patterns[at]))));
}

export function notesOnUnmatchedGlobs(rule: Rule, paths: string[]): string[] {
  // A missing file that is named without a glob is reported as an error elsewhere.
  const inFiles = unmatched(rule, rule.files, paths).filter(isGlob);
  const inWhen = unmatched(rule, rule.when, paths);
  return [
    ...inWhen.map((glob) => `${quoted(glob)} in "when" matches no file`),
    ...inFiles.map((glob) => `${quoted(glob)} in "files" matches no file`),
  ];
}

function referencesToMissingFiles({ rule, values }: Outcome): string[] {
  return byFile(rule.references ? values.filter(({ target }) => !target) : []).flatMap((inFile) => {
    const lineAt = lineCounter(inFile[0].file.text);
    return inFile.map(
      ({ file, hit }) =>
        `${file.path}:${lineAt(hit.start)}  ${quoted(hit.refersTo ?? '')} matches no file in the repository, so ${hit.value} stays`,
    );
  });
}

async function addressesWithHost(outcome: Outcome, subject: Subject): Promise<string[]> {
  if (outcome.rule.finder.preset !== 'cache-buster' || outcome.fault) return [];
  const targets = await targetsOf(outcome.rule, outcome, subject);
  const files = await Promise.all(targets.map(({ path }) => readText(subject, path).catch(ignoreFault)));
  return files.flatMap((file) => {
    const lineAt = lineCounter(file?.text ?? '');
    return findBusters(file?.text ?? '')
      .filter(({ hasHost }) => hasHost)
      .map(
        ({ start, refersTo, value }) =>
          `${file?.path}:${lineAt(start)}  ${quoted(refersTo)} is on another host, so ${value} stays`,
      );
  });
}

export async function notesOnUnusedReferences(outcome: Outcome, subject: Subject): Promise<string[]> {
  return [...referencesToMissingFiles(outcome), ...(await addressesWithHost(outcome, subject))];
}

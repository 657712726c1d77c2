// Projects with a history of releases, for the tests of `init`.
import { sandbox } from './index.ts';

export const npm = (version, more = {}) =>
  `${JSON.stringify({ name: 'ab', version, private: true, ...more }, null, 2)}\n`;

/** One commit for each version, with the files that `filesAt` gives for it. */
export function released(versions, filesAt) {
  const box = sandbox();
  box.git('init', '-q');
  for (const [index, version] of versions.entries()) saved(box, filesAt(version, index));
  return box;
}

export const unreleased = (files) => released([''], () => files);

export function saved(box, files = {}) {
  box.writeAll(files);
  box.sh('git add -A; NUMBUMP=0 git commit -q --allow-empty -m work');
  return box;
}

/** Runs `init`, commits its work, and returns all that it printed. */
export function adopt(box) {
  const printed = box.sh('numbump init --yes 2>&1');
  saved(box).numbump('check');
  return printed;
}

/** The lines that a forced bump writes, by file. The bump is committed. */
export function bump(box, ...flags) {
  box.numbump('run', '--force', '--bump', ...flags);
  const diffs = box
    .git('diff', 'HEAD', '-U0', '--no-prefix')
    .split(/^\+\+\+ /m)
    .slice(1);
  saved(box);
  return Object.fromEntries(
    diffs.map((diff) => [diff.split('\n')[0].trim(), [...diff.matchAll(/^\+(.*)/gm)].map(([, line]) => line.trim())]),
  );
}

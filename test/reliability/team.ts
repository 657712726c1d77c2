// The judge of the team model. It reads nothing but git's history, and shares no code with numbump.
import { createHash } from 'node:crypto';
import { rank, TYPED } from './team-projects.ts';

const numberedFiles = ({ values }) => [
  ...new Set(values.flatMap(({ file, copies = [] }) => [file, ...copies.map(([path]) => path)])),
];

/** Every commit that these tips reach, by id: its message, its parents, its files' ids and the numbered files' texts. */
export function readHistory(git, project, tips) {
  const flags = '--topo-order --reverse --root --raw --no-abbrev --no-renames --ignore-submodules=dirty'.split(' ');
  const log = git(['log', ...flags, '--diff-merges=first-parent', '--format=%x00%H %P%x01%an %at%n%B%x01', ...tips]);
  const commits = new Map();
  for (const entry of log.split('\0').slice(1)) {
    const [ids, message, changes] = entry.split('\x01');
    const [id, ...parents] = ids.trim().split(' ');
    const blobs = new Map(commits.get(parents[0])?.blobs);
    for (const [, blob, status, path] of changes.matchAll(/^:\d+ \d+ \w+ (\w+) (\w)\t(.*)/gm)) {
      if (status === 'D') blobs.delete(path);
      else blobs.set(path, blob);
    }
    commits.set(id, { message, blobs, parents: parents.map((parent) => commits.get(parent)) });
  }
  const files = numberedFiles(project);
  const wanted = [...commits.values()].flatMap(({ blobs }) => files.map((path) => `${blobs.get(path)}\n`));
  const [, ...texts] = git(['cat-file', '--batch=@@'], wanted.join('')).split('@@\n');
  for (const commit of commits.values()) commit.texts = Object.fromEntries(files.map((path) => [path, texts.shift()]));
  return commits;
}

export const ancestry = (tip) => [...new Set([...tip.parents.flatMap(ancestry), tip])];
const titleOf = ({ message }) => message.split('\n')[1];
const valueIn = ({ texts }, file, pattern) => rank(pattern.exec(texts[file])[1]);

/** What is wrong with a commit's numbers. A value takes one step where its inputs change, and else stays. */
export function wrongNumbers(commit, project) {
  const { parents, texts } = commit;
  return project.values.flatMap(({ file, pattern, inputs, copies = [] }) => {
    const [value, ...before] = [commit, ...parents].map((one) => valueIn(one, file, pattern));
    const differs = parents.map((parent) => inputs(parent) !== inputs(commit));
    const highest = Math.max(...before);
    const isAbove = before.every((held, at) => (differs[at] ? value > held : value >= held));
    // Where the changes of two sides cancel out, both have still moved the number, and a merge may step past them.
    const isOneStep = differs.every(Boolean) ? value === highest + 1 : value <= highest + (parents.length - 1);
    // The twin tells which commit has the typed value. Here it must be exactly what was typed.
    const isRight = value >= TYPED && highest < TYPED ? value === TYPED : isAbove && isOneStep;
    // A requirement that was typed as a range is no copy any more.
    const held = copies.flatMap(([path, copy]) => (copy.test(texts[path]) ? valueIn(commit, path, copy) : []));
    return !parents.length || (isRight && held.every((copy) => copy === value))
      ? []
      : `${titleOf(commit)}: ${file} has ${value} for ${pattern}, with copies [${held}] and parents [${before}]`;
  });
}

/** A file's text without numbump's own steps. Whether a value was typed stays, and so does a typed requirement. */
function masked(path, text, project) {
  const hide = (pattern, mask) => {
    text = text.replace(pattern, (all, value) => all.slice(0, -value.length) + mask(value));
  };
  for (const { file, pattern, copies = [] } of project.values) {
    if (file === path) hide(pattern, (value) => (rank(value) < TYPED ? 'stepped' : 'typed'));
    for (const [name, copy] of copies) if (name === path) hide(copy, () => 'copy');
  }
  return text;
}

/** Like a commit's id, it covers the author, the whole message, all files and all ancestors. But steps are masked. */
export function maskedId(commit, project) {
  const { message, blobs, texts, parents } = commit;
  const files = [...blobs].map(([path, id]) => [path, path in texts ? masked(path, texts[path], project) : id]);
  // The message of a revert names a commit by its id.
  const own = [message.replace(/\b[\da-f]{40}\b/g, 'ID'), files.sort()];
  commit.maskedId ??= createHash('sha1')
    .update(JSON.stringify([own, parents.map((parent) => maskedId(parent, project))]))
    .digest('hex');
  return commit.maskedId;
}

/** A line for each commit, to show a difference. */
export const describe = (tip, project) =>
  ancestry(tip).map((commit) => {
    const values = project.values.map(({ file, pattern }) => valueIn(commit, file, pattern));
    return `    ${maskedId(commit, project).slice(0, 6)} ${titleOf(commit)} [${values}] < ${commit.parents.map(titleOf)}`;
  });

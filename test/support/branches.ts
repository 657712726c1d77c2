// Repositories with numbump installed and two branches, for the tests of merges and rebases.
import { sandbox } from './index.ts';

export const installed = (box) => {
  box.sh('numbump install; git add -A; NUMBUMP=0 git commit -qm install');
  return box;
};

/** Each letter is a commit to a file of that name. */
export const work = (box, names) => {
  for (const name of names) box.edit(`src/${name}`).sh(`git add -A; git commit -qm ${name}`);
  return box;
};

/** Leaves main checked out. The same letter on both sides is a conflict. */
export function forked(onTopic, onMain, box = sandbox().repo()) {
  installed(box).git('checkout', '-qb', 'topic');
  work(box, onTopic).git('checkout', '-q', 'main');
  return work(box, onMain);
}

export const withVersion = (value, fields = '') => sandbox({ V: `${value}\n` }).repo(`{when: src, files: V${fields}}`);

/** What a file holds in the last first-parent commits, oldest first. */
export const last = (box, count, name = 'BUILD', tip = 'HEAD') =>
  box
    .sh(`for c in $(git rev-list --first-parent --reverse -${count} ${tip}); do git show $c:${name}; done`)
    .trim()
    .replaceAll('\n', ' ');

export const editTodo = (script) => `GIT_SEQUENCE_EDITOR='sed -i "${script}"' GIT_EDITOR=true git rebase -i`;

// `numbump init` on a long history of many files.
import { BINARY } from '../support/sandbox.js';
import { against, check, note, race, timed } from './measure.js';

const [COMMITS, FILES, FILES_IN_A_FOLDER] = [50_000, 20_000, 100];
const TARGET_MS = 10_000;

const folderOf = (file) => {
  const folder = Math.floor(file / FILES_IN_A_FOLDER);
  return `parts/group${Math.floor(folder / 10)}/part${folder}`;
};
const inline = (path, text) => `M 100644 inline ${path}\ndata ${text.length}\n${text}\n`;

/** Each commit changes one source file, and four in five also raise the number that `numberFor` gives for its folder. */
function importHistory(box, numberFor) {
  const source = (file, step) => inline(`${folderOf(file)}/f${file}.js`, `export const value = ${step};\n`);
  const commit = (step, changes) =>
    `commit refs/heads/main\ncommitter A <a@example.invalid> ${1_600_000_000 + step * 60} +0000\ndata 6\nchange\n${changes}`;
  const files = Array.from({ length: FILES }, (_, file) => file);
  const numbers = new Set(files.map((file) => inline(...numberFor(folderOf(file), 0))));
  const commits = [commit(0, [...files.map((file) => source(file, 0)), ...numbers].join(''))];
  for (let step = 1; step < COMMITS; step++) {
    const file = (step * 7919) % FILES;
    commits.push(commit(step, source(file, step) + (step % 5 ? inline(...numberFor(folderOf(file), step)) : '')));
  }
  box.git('init', '-q', '-b', 'main');
  box.must('git', ['fast-import', '--quiet'], { input: commits.join(''), timeout: 0 });
  box.must('git', ['reset', '-q', '--hard'], { timeout: 0 });
}

const PROJECTS = {
  '200 charts': {
    numberFor: (folder, step) => [`${folder}/Chart.yaml`, `name: part\nversion: 1.0.${step}\n`],
    expected: 'each: "parts/*/*"',
  },
  'a build number in a header': {
    numberFor: (_, step) => ['build.h', `#define BUILD_NUMBER ${step}\n`],
    expected: 'files: build.h',
  },
};

export function init(newSandbox) {
  for (const [name, { numberFor, expected }] of Object.entries(PROJECTS)) {
    const box = newSandbox();
    importHistory(box, numberFor);
    const run = () => {
      const elapsed = timed(box, process.execPath, [BINARY, 'init', '--yes']);
      check(box.read('.numbumprc').includes(expected), true, `the config for ${name}`);
      box.numbump('uninstall');
      box.git('clean', '-qfd');
      return elapsed;
    };
    note(`50,000 commits, 20,000 files: ${name}`, against(race({ run }, 3, 0).run, 'ms', TARGET_MS));
  }
}

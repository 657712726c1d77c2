// git without numbump is the oracle: a team's random work is done in clones with numbump, and in twins with no hooks.
// SEQUENCES=1000 is the long run, JOBS=2 runs two at a time, and SEED is that of the first sequence.
import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';
import { ancestry, describe, maskedId, readHistory, wrongNumbers } from './team.ts';
import { PROJECTS } from './team-projects.ts';
import { CLONES, scriptOf, sequenceOf } from './team-steps.ts';

const SEQUENCES = Number(process.env.SEQUENCES ?? 9);
const JOBS = Number(process.env.JOBS ?? 1);
const SEED = Number(process.env.SEED ?? 16);
/** A script that has not ended by then is stuck. */
const PATIENCE_MS = 300_000;

/** A repository of each project with numbump installed, and its twin. Their objects lie beside them. */
function makeTemplates() {
  const box = sandbox();
  box.sh(`printf '[maintenance]\\nauto=false\\n[core]\\nfsync=none\\n' >>"$HOME/.gitconfig"; mkdir ../empty`);
  const remotes = CLONES.map(
    (name) => `git remote add ${name} ../${name}; git update-ref refs/remotes/${name}/main HEAD`,
  );
  for (const [name, { files, rules }] of Object.entries(PROJECTS)) {
    box.write(`${box.base}/${name}/with/a/src/first`, '').cd(`${box.base}/${name}/with/a`);
    box.writeAll({ ...files, '.gitmodules': '[submodule "lib"]\npath = lib\nurl = ../lib\nignore = all\n' });
    box.config(...rules).sh(`git init -q --template=${box.base}/empty; numbump install; mkdir lib
      git update-index --add --cacheinfo 160000,${'1'.repeat(40)},lib; git add -A; NUMBUMP=0 git commit -qm base
      ${remotes.join('; ')}; mv .git/objects ..; cp -R .. ../../without; cd ../../without/a
      git config -f .git/config core.hooksPath none; git config -f .git/config --remove-section merge.numbump`);
  }
  return box;
}

/** Runs the steps in fresh clones. Returns each step's last commit, and what the step left uncommitted. */
async function play(box, template, folder, project, steps) {
  const used = CLONES.filter((name) => steps.some(({ clone, other }) => clone === name || other === name));
  cpSync(join(template, 'objects'), join(folder, 'objects'), { recursive: true });
  for (const clone of used) {
    cpSync(join(template, 'a'), join(folder, clone), { recursive: true });
    symlinkSync('../../objects', join(folder, clone, '.git/objects'));
  }
  writeFileSync(join(folder, 'script'), scriptOf(project, steps));
  const [cwd, env] = [join(folder, 'a'), { WITH: template.endsWith('without') ? '' : 'numbump' }];
  // In a process group of its own, so that a watcher can be ended with it.
  const shell = box.start('sh', ['-e', '../script'], { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const end = () => box.try('sh', ['-c', `kill -s KILL -- -${shell.pid}`]);
  const timer = setTimeout(end, PATIENCE_MS);
  shell.on('exit', (code) => code && end());
  await shell.exited;
  clearTimeout(timer);
  const reports = [
    ...shell.output.matchAll(/^# branch.oid (\w+)\n(?:# branch.head main\n)?((?:(?!# branch.oid).+\n)*)/gm),
  ];
  const git = (args, input) => box.must('git', args, { cwd, input });
  const commits = readHistory(
    git,
    project,
    reports.map(([, id]) => id),
  );
  const logOf = (index) => readFileSync(join(folder, `log-${index}`), 'utf8');
  return { ends: reports.map(([, id, left]) => ({ tip: commits.get(id), left })), logOf };
}

function faultsOf(own, twin, project) {
  if (!own || !twin) return [`the step failed ${own ? 'without' : 'with'} numbump`];
  if (own.left || twin.left) return [`left uncommitted with numbump: ${own.left}, and without: ${twin.left}`];
  const wrong = ancestry(own.tip).flatMap((commit) => wrongNumbers(commit, project));
  if (!wrong.length && maskedId(own.tip, project) === maskedId(twin.tip, project)) return [];
  return [...wrong, '  with numbump:', ...describe(own.tip, project), '  without:', ...describe(twin.tip, project)];
}

/** Returns a report of the first step after which the two differ, if there is one, and what the steps printed. */
async function compare(box, seed) {
  const name = Object.keys(PROJECTS)[seed % Object.keys(PROJECTS).length];
  const [project, steps, folder] = [PROJECTS[name], sequenceOf(seed), join(box.base, String(seed))];
  const own = await play(box, join(box.base, name, 'with'), join(folder, 'with'), project, steps);
  const twin = await play(box, join(box.base, name, 'without'), join(folder, 'without'), project, steps);
  const faults = steps.map((_, index) => faultsOf(own.ends[index], twin.ends[index], project));
  const index = faults.findIndex((found) => found.length);
  const printed = own.ends.map((_, at) => own.logOf(at)).join('');
  const report =
    index < 0
      ? undefined
      : [
          `SEED=${seed} SEQUENCES=1 repeats this. The ${name} differs after step ${index} of:`,
          ...steps.map(({ clone, step, other }, at) => `  ${at}. ${clone}: ${step}${other ? ` (${other})` : ''}`),
          ...faults[index],
          `  printed with numbump:\n${own.logOf(index)}  printed without:\n${twin.logOf(index)}`,
        ].join('\n');
  rmSync(folder, { recursive: true });
  return { report, isCorrected: printed.includes('numbump: renumbered') };
}

test('each number is one step above its parents, and nothing else differs from a history without numbump', {
  timeout: Math.min(SEQUENCES * PATIENCE_MS, 2 ** 31 - 1),
}, async () => {
  const box = makeTemplates();
  const waiting = Array.from({ length: SEQUENCES }, (_, at) => SEED + at);
  const [differing, corrected] = [[], []];
  const work = async () => {
    for (let seed = waiting.shift(); seed !== undefined; seed = waiting.shift()) {
      const { report, isCorrected } = await compare(box, seed);
      if (isCorrected) corrected.push(seed);
      if (!report) continue;
      differing.push(seed);
      process.stdout.write(`${report}\n`);
    }
  };
  await Promise.all(Array.from({ length: JOBS }, work));
  process.stdout.write(
    `${SEQUENCES} sequences ran, ${corrected.length} had a correction, ${differing.length} differed.\n`,
  );
  expect(differing).toEqual([]);
  if (SEQUENCES > 1) expect(corrected.length).toBeGreaterThan(0);
});

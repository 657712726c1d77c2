// One-off runs: on a large text against Perl, and on package.json against `npm version`.
import { appendFileSync, copyFileSync } from 'node:fs';
import { BINARY } from '../support/sandbox.js';
import { check, note, race, row, timed } from './measure.js';

const RULES = ['#(\\d+)#', `'#' . ($1+1) . '#'`, '=(\\d+)=', `'=' . ($1+2) . '='`];
const PERL_ALL = ['-0777', '-pi', '-e', 's/(\\d+)/$1+1/ge'];
const PERL_RULES = [
  '-0777',
  '-pi',
  '-e',
  'BEGIN { open R, "rules.txt"; @r = split /\\n/, <R> } for ($i = 0; $i < @r; $i += 2) { s/$r[$i]/$r[$i+1]/gee }',
];
const PRINT_PEAK =
  'process.on("exit", () => require("fs").writeFileSync("peak", String(process.resourceUsage().maxRSS / 1024)));';

/** Each megabyte has 20,000 lines of five numbers, two of them between marks. */
function writeNumbers(box, name, megabytes) {
  let seed = 1;
  const number = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return 1000 + (seed % 9000);
  };
  box.write(name, '');
  for (let i = 0; i < megabytes; i++) {
    const lines = Array.from(
      { length: 20_000 },
      () => `item ${number()} has ${number()} of ${number()} at #${number()}# then =${number()}=.\n`,
    );
    appendFileSync(box.path(name), lines.join(''));
  }
}

const checkSame = (box, a, b) => check(box.try('cmp', ['-s', a, b]).status, 0, `${a} against ${b}`);

function against(box, source, flags, perl, rounds) {
  const on = (name, command, args) => () => {
    copyFileSync(box.path(source), box.path(name));
    box.must('sync', []);
    return timed(box, command, [...args, name]);
  };
  const times = race(
    { ours: on('ours', 'node', ['-r', './peak.cjs', BINARY, 'run', ...flags]), peer: on('peer', 'perl', perl) },
    rounds,
    0,
  );
  checkSame(box, 'ours', 'peer');
  box.numbump('undo');
  checkSame(box, 'ours', source);
  return { ...times, peak: Number(box.read('peak')) / 0.953_674 };
}

function manifest(newBox) {
  const text = (patch) => `{\n  "name": "a",\n  "version": "1.0.${patch}"\n}\n`;
  const on = (command, args) => {
    const box = newBox().write('.npmrc', 'update-notifier=false\n');
    return () => {
      const elapsed = timed(box.write('package.json', text(0)), command, args);
      check(box.read('package.json'), text(1), 'package.json');
      return elapsed;
    };
  };
  const times = race(
    { ours: on('numbump', ['run', 'package.json']), peer: on('npm', ['version', 'patch', '--no-git-tag-version']) },
    21,
  );
  row('run package.json', times.ours, times.peer, { target: 0.5 });
}

export default function files(newBox) {
  manifest(newBox);
  const box = newBox()
    .write('rules.txt', `${RULES.join('\n')}\n`)
    .write('peak.cjs', PRINT_PEAK);
  for (const size of [5, 50, 500]) writeNumbers(box, `${size}.txt`, size);

  const all = against(box, '50.txt', ['--all'], PERL_ALL, 5);
  row('--all, 50 MB', all.ours, all.peer, { target: 0.33 });
  note('--all, 50 MB, peak memory', `${all.peak.toFixed(0)} MB (target 200: ${all.peak <= 200 ? 'met' : 'MISSED'})`);
  const large = against(box, '500.txt', ['--all'], PERL_ALL, 1);
  row('--all, 500 MB against 50 MB', large.ours, all.ours);
  row('--all, 500 MB against 50 MB, peak memory', large.peak, all.peak, { unit: 'MB' });

  const rules = against(box, '50.txt', ['--rules', 'rules.txt'], PERL_RULES, 3);
  row('--rules, 50 MB', rules.ours, rules.peer, { target: 1 });

  const dryRun = (name) => () => timed(box, 'sh', ['-c', `numbump run ${name} --all --dry-run >${name}.diff`]);
  const dry = race({ small: dryRun('5.txt'), large: dryRun('50.txt') }, 3, 0);
  box.sh('cp 5.txt ours; numbump run ours; git apply 5.txt.diff');
  checkSame(box, 'ours', '5.txt');
  row('--dry-run, 50 MB against 5 MB', dry.large, dry.small);
}

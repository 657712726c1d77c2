// One-off runs: on a large text against Perl, and on package.json against `npm version`.
import { copyFileSync } from 'node:fs';
import { against, check, note, peakOf, race, row, timed, withPeak, writeLarge } from './measure.js';

const RULES = ['#(\\d+)#', `'#' . ($1+1) . '#'`, '=(\\d+)=', `'=' . ($1+2) . '='`];
const PERL_ALL = ['-0777', '-pi', '-e', 's/(\\d+)/$1+1/ge'];
const PERL_RULES = [
  '-0777',
  '-pi',
  '-e',
  'BEGIN { open R, "rules.txt"; @r = split /\\n/, <R> } for ($i = 0; $i < @r; $i += 2) { s/$r[$i]/$r[$i+1]/gee }',
];

/** Lines of five numbers, two of them between marks. `spell` writes one number. */
function writeNumbers(box, name, megabytes, spell = String, options = {}) {
  let seed = 1;
  const number = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return spell(1000 + (seed % 9000));
  };
  const line = () => `item ${number()} has ${number()} of ${number()} at #${number()}# then =${number()}=.\n`;
  writeLarge(box, name, megabytes * 1e6, line, options);
}

const checkSame = (box, a, b) => check(box.try('cmp', ['-s', a, b]).status, 0, `${a} against ${b}`);

const onCopy = (box, source, name, command, args) => () => {
  copyFileSync(box.path(source), box.path(name));
  box.must('sync', []);
  return timed(box, command, [...args, name]);
};

function againstPerl(box, source, flags, perl, rounds) {
  const ours = onCopy(box, source, 'ours', 'node', [...withPeak(box), 'run', ...flags]);
  const times = race({ ours, peer: onCopy(box, source, 'peer', 'perl', perl) }, rounds, 0);
  checkSame(box, 'ours', 'peer');
  box.numbump('undo');
  checkSame(box, 'ours', source);
  return { ...times, peak: peakOf(box) };
}

/** Each text is 50 MB. */
function kindsOfNumber(box) {
  const kinds = {
    'whole numbers': [String],
    decimals: [(n) => (n / 100).toFixed(2)],
    signs: [(n) => -n],
    'UTF-16': [String, { head: '\ufeff', encoding: 'utf16le' }],
  };
  const contestants = Object.entries(kinds).map(([kind, [spell, options]]) => {
    writeNumbers(box, `${kind}.txt`, 50, spell, options);
    const start = box.read(`${kind}.txt`, options?.encoding).slice(0, 100_000);
    const expected = start
      .slice(0, start.lastIndexOf('\n'))
      .replace(/-?\d+(\.\d+)?/g, (n, fraction) => (Number(n) + 1).toFixed(fraction ? 2 : 0));
    const run = onCopy(box, `${kind}.txt`, 'ours', 'numbump', ['run', '--all']);
    return [
      kind,
      () => {
        const elapsed = run();
        check(box.read('ours', options?.encoding).startsWith(expected), true, `the start of ${kind}`);
        return elapsed;
      },
    ];
  });
  const { 'whole numbers': whole, ...others } = race(Object.fromEntries(contestants), 5, 0);
  for (const [kind, time] of Object.entries(others))
    row(`--all, ${kind} against whole numbers`, time, whole, { target: 2 });
}

function pipe(box) {
  const [small, large] = [50, 500].map((size) => {
    box.must('sh', ['-c', `cat ${size}.txt | node "$@" run - >piped`, 'sh', ...withPeak(box)]);
    const peak = peakOf(box);
    box.sh(`cp ${size}.txt ours; numbump run ours`);
    checkSame(box, 'ours', 'piped');
    return peak;
  });
  row('run -, 500 MB against 50 MB, peak memory', large, small, { unit: 'MB' });
}

export function manifest(newBox) {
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
    5,
  );
  row('run package.json', times.ours, times.peer, { target: 0.35 });
}

export function files(newBox) {
  const box = newBox().write('rules.txt', `${RULES.join('\n')}\n`);
  for (const size of [5, 50, 500]) writeNumbers(box, `${size}.txt`, size);

  const all = againstPerl(box, '50.txt', ['--all'], PERL_ALL, 5);
  row('--all, 50 MB', all.ours, all.peer, { target: 0.33 });
  note('--all, 50 MB, peak memory', against(all.peak, 'MB', 200));
  const large = againstPerl(box, '500.txt', ['--all'], PERL_ALL, 1);
  row('--all, 500 MB against 50 MB', large.ours, all.ours);
  row('--all, 500 MB against 50 MB, peak memory', large.peak, all.peak, { unit: 'MB' });
  kindsOfNumber(box);
  pipe(box);

  const rules = againstPerl(box, '50.txt', ['--rules', 'rules.txt'], PERL_RULES, 1);
  row('--rules, 50 MB', rules.ours, rules.peer, { target: 1 });

  const dryRun = (name) => () => timed(box, 'sh', ['-c', `numbump run ${name} --all --dry-run >${name}.diff`]);
  const dry = race({ small: dryRun('5.txt'), large: dryRun('50.txt') }, 1, 0);
  box.sh('cp 5.txt ours; numbump run ours; git apply 5.txt.diff');
  checkSame(box, 'ours', '5.txt');
  row('--dry-run, 50 MB against 5 MB', dry.large, dry.small);
}

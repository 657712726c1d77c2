// The watcher on 20,000 files beside an ignored node_modules, against bare chokidar on the same folders. Needs /proc.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { BINARY, PROJECT } from '../support/sandbox.js';
import { against, check, fill, median, note, roundsOr, row } from './measure.js';

const DEBOUNCE_MS = 50;
const SAVES = 700;
const IDLE_MS = 10_000;
const BARE = `import { watch } from '${pathToFileURL(join(PROJECT, 'node_modules/chokidar/index.js'))}';
watch('src', { ignoreInitial: true }).on('ready', () => console.log('watching'));`;

const memoryOf = ({ pid }, field) =>
  Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 0.001_024;

function ticksOf({ pid }) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return Number(fields[11]) + Number(fields[12]);
}

const nextOutput = (child) => new Promise((done) => child.stdout.once('data', (data) => done(String(data))));

async function start(box, args) {
  const started = performance.now();
  const child = box.start(process.execPath, args);
  check((await nextOutput(child)).includes('watching'), true, 'the first line');
  return { child, time: performance.now() - started, memory: memoryOf(child, 'VmHWM') };
}

async function stop(child) {
  child.kill();
  await child.exited;
}

async function startUp(box) {
  const results = { ours: [], peer: [] };
  for (let round = 0; round < roundsOr(7); round++) {
    for (const [name, args] of [
      ['ours', [BINARY, 'watch']],
      ['peer', ['--input-type=module', '-e', BARE]],
    ]) {
      const result = await start(box, args);
      results[name].push(result);
      await stop(result.child);
    }
  }
  const both = (field) => [results.ours, results.peer].map((list) => median(list.map((result) => result[field])));
  row('ready', ...both('time'), { target: 1.1 });
  row('peak memory when ready', ...both('memory'), { unit: 'MB', target: 1.25 });
}

async function overTime(box) {
  const { child, memory } = await start(box, [BINARY, 'watch']);
  const delays = [];
  for (let save = 1; save <= SAVES; save++) {
    const started = performance.now();
    box.write(`src/d0/d${save % 50}/f${(save % 50) * 10}.js`, `saved ${save}\n`);
    await nextOutput(child);
    delays.push(performance.now() - started);
  }
  check(box.staged('BUILD'), `${5 + SAVES}\n`, 'the counter');
  note('save to staged bump, median', against(median(delays), 'ms', DEBOUNCE_MS + 100));
  row(`peak memory over ${SAVES} saves, against when ready`, memoryOf(child, 'VmHWM'), memory, {
    unit: 'MB',
    target: 1.25,
  });
  // V8 tidies its heap for a while after the last work.
  await sleep(70_000);
  const before = ticksOf(child);
  await sleep(IDLE_MS);
  note(`CPU over ${IDLE_MS / 1000} idle seconds`, `${(ticksOf(child) - before) * 10} ms`);
  await stop(child);
}

async function onRepository(newBox, measure) {
  if (process.platform !== 'linux') return note('skipped', 'this benchmark reads /proc');
  const box = newBox().write('.gitignore', 'node_modules\n');
  fill(box, 20_000);
  fill(box, 30_000, 'node_modules');
  box
    .repo('{when: "**", files: BUILD, per: save}')
    .sh('sleep 1; git update-index -q --really-refresh --force-write-index');
  await measure(box);
}

export const watch = (newBox) => onRepository(newBox, startUp);
export const saves = (newBox) => onRepository(newBox, overTime);

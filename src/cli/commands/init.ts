import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { type Document, parseDocument } from '../../config/document.ts';
import { type Config, compileConfig, findConfig } from '../../config/load.ts';
import { tryNext } from '../../core/bumper.ts';
import { NumbumpError } from '../../core/errors.ts';
import { childOf, parentOf } from '../../core/glob.ts';
import { decode } from '../../core/text/encoding.ts';
import { PlacedError } from '../../core/text/position.ts';
import { requireRepository } from '../../git/repository.ts';
import { detect, type Proposal } from '../../init/detect.ts';
import { renderConfig } from '../../init/render.ts';
import { asBytes } from '../../install/block.ts';
import { findManifest, planInstall, SCHEMA_COPY } from '../../install/install.ts';
import { Setup } from '../../install/setup.ts';
import { planConfig } from '../../planning/from-config.ts';
import { pathWithin, realLocation, relativePath } from '../../system/files.ts';
import type { Invocation } from '../flags.ts';
import { isChatty } from '../report.ts';
import { runSetup } from '../run-setup.ts';
import { isTerminal, plural, printable, say } from '../terminal.ts';

const FIRST_VERSION = { path: 'VERSION', kind: 'version', value: '0.1.0' };
const MAX_LINES = 10;

async function confirmEach(questions: string[]): Promise<boolean[]> {
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const replies = prompt[Symbol.asyncIterator]();
  const answers: boolean[] = [];
  for (const question of questions) {
    prompt.setPrompt(`${printable(question)} [Y/n] `);
    prompt.prompt();
    const { value, done } = await replies.next();
    if (done) throw new NumbumpError('cancelled; nothing was written');
    answers.push(!/^\s*n/i.test(value));
  }
  prompt.close();
  return answers;
}

function questionFor({ each, found, watches }: Proposal): string {
  const what = each
    ? `each of ${plural(found.length, 'package')} in ${each.join(', ')}`
    : found.map(({ path, value }) => `${path} (${value})`).join(', ');
  return `Bump ${what} when ${watches === undefined ? 'it changes' : 'anything but docs and tests changes'}?`;
}

async function previewNextCommit(config: Config): Promise<void> {
  const { outcome } = await planConfig(config, { depth: 'survey', stage: false });
  const lines = (outcome?.findings ?? []).flatMap(({ sites, scope }) =>
    sites.map(({ path, bumper, slots: [{ hit, base }] }) => {
      const next = `${hit.value} → ${tryNext(bumper, hit) ?? '(at its limit)'}`;
      return `  ${path}  ${next}  (${scope.rule.label})${base ? '' : ', once the file has been committed'}`;
    }),
  );
  say('The next commit that triggers a rule will bump:');
  for (const line of lines.slice(0, MAX_LINES)) say(line);
  if (lines.length > MAX_LINES) say(`  and ${plural(lines.length - MAX_LINES, 'more value')}`);
}

/** A path that is the same in every clone. */
function schemaPath(setup: Setup, folder: string): string {
  const manifest = findManifest(setup, folder);
  const schema = manifest
    ? childOf(parentOf(manifest), 'node_modules/numbump/config/schema.json')
    : `.git/${SCHEMA_COPY}`;
  return relativePath(setup.locate(folder), setup.locate(schema));
}

export async function run({ options }: Invocation): Promise<number> {
  const repository = requireRepository(process.cwd());
  const location = realLocation(resolve(options.config ?? '.numbumprc'));
  const folder = pathWithin(repository.root, dirname(location)) ?? '';
  const setup = new Setup(repository);
  const existing = existsSync(location) ? location : (await findConfig(repository, dirname(location)))?.location;
  if (existing)
    throw new PlacedError(
      setup.nameOf(existing),
      'a config already exists, and was left as it is. To add the hook, run "numbump install"',
    );

  const detected = await detect(repository, folder);
  const versionFile = join(folder, FIRST_VERSION.path);
  if (!detected.length && setup.read(versionFile) !== undefined) {
    throw new PlacedError(
      setup.nameOf(versionFile),
      'no version was found, here or elsewhere. Put one value in this file, or write .numbumprc by hand',
    );
  }
  const offered = detected.length
    ? detected
    : [{ name: 'version', watches: '', files: [FIRST_VERSION.path], found: [FIRST_VERSION] }];
  const questions = [
    ...offered.map(
      (proposal) =>
        `${detected.length ? '' : 'No version was found, so a file will be made. '}${questionFor(proposal)}`,
    ),
    'Install the hook and the merge driver?',
  ];
  const answers = !options.yes && isTerminal(0) ? await confirmEach(questions) : questions.map(() => true);
  const chosen = offered.filter((_, index) => answers[index]);
  if (!chosen.length) throw new NumbumpError('no rule was chosen, so nothing was written');

  const text = renderConfig(chosen, schemaPath(setup, folder));
  const config = compileConfig(
    repository,
    location,
    (await parseDocument(decode('.numbumprc', Buffer.from(text)))) as Document,
  );
  if (!detected.length) setup.write(versionFile, `${FIRST_VERSION.value}\n`);
  setup.write(location, asBytes(text));
  if (answers.at(-1)) await planInstall(config, setup);
  await runSetup(setup, options, '');
  if (isChatty(options) && !options['dry-run']) await previewNextCommit(config);
  return 0;
}

import { NumbumpError } from '../../core/basics/errors.ts';
import { didYouMean, quoted } from '../../core/basics/suggest.ts';
import type { CommandTable } from '../command.ts';
import * as bash from '../completion/bash.ts';
import * as fish from '../completion/fish.ts';
import { wordsOf } from '../completion/words.ts';
import * as zsh from '../completion/zsh.ts';
import type { Invocation } from '../flags.ts';
import { printJson } from '../report.ts';
import { stdout } from '../terminal.ts';

const SHELLS = new Map(Object.entries({ bash, zsh, fish }));

export async function run({ options, operands }: Invocation, commands: CommandTable): Promise<number> {
  const [name] = operands;
  if (operands.length !== 1) throw new NumbumpError('name one shell: numbump completion bash, zsh or fish');
  const script = SHELLS.get(name)?.script(wordsOf(commands));
  if (!script)
    throw new NumbumpError(`there is no completion for ${quoted(name)}. ${didYouMean(name, [...SHELLS.keys()])}`);
  if (options.json) printJson(stdout, [], { script });
  else stdout.write(script);
  return 0;
}

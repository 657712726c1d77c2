// Collects the commands, flags and values that a shell can complete, from the same tables as `--help`.
import { PRESET_NAMES } from '../../core/ecosystems/index.ts';
import { SCHEME_NAMES } from '../../core/schemes/index.ts';
import type { CommandTable } from '../command.ts';
import { COMMON_FLAGS, type FlagName, flagOf } from '../flags.ts';

/** The completions for one argument: file names, or a list of words. An empty list means any text. */
export type Candidate = 'file' | string[];

export interface FlagWord {
  name: string;
  short?: string;
  help: string;
  repeats?: boolean;
  /** Undefined if it takes no value. */
  value?: Candidate;
}

export interface CommandWord {
  name: string;
  summary: string;
  flags: FlagWord[];
  operands: Candidate;
}

export interface Words {
  commands: CommandWord[];
  commonFlags: FlagWord[];
  /** The flags that take a value. The word after such a flag is not a command. */
  valueFlags: FlagWord[];
}

const FLAG_VALUES: Partial<Record<FlagName, readonly string[]>> = { bump: SCHEME_NAMES, preset: PRESET_NAMES };

/** The completions that a usage line implies. Placeholders are in capitals there, and literal words in lower case. */
const choiceOf = (usage = ''): Candidate => (usage.includes('FILE') ? 'file' : (usage.match(/[a-z]+/g) ?? []));

function flagWord(name: FlagName): FlagWord {
  const { value, ...rest } = flagOf(name);
  return { name, ...rest, value: value ? (FLAG_VALUES[name]?.slice() ?? choiceOf(value)) : undefined };
}

export const spellingsOf = ({ name, short }: FlagWord): string[] => [`--${name}`, ...(short ? [`-${short}`] : [])];

export function wordsOf(table: CommandTable): Words {
  const names = new Set([...COMMON_FLAGS, ...Object.values(table).flatMap(({ flags }) => flags)]);
  return {
    commands: Object.entries(table).map(([name, { summary, flags, operands }]) => ({
      name,
      summary,
      flags: flags.map(flagWord),
      operands: choiceOf(operands),
    })),
    commonFlags: COMMON_FLAGS.map(flagWord),
    valueFlags: [...names].map(flagWord).filter(({ value }) => value),
  };
}

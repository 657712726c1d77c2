import type { FlagName, Invocation } from './flags.ts';

interface Command {
  summary: string;
  /** The operands as the usage line shows them. Undefined if the command takes none. */
  operands?: string;
  flags: readonly FlagName[];
  examples: string[];
  /** Imports the command's module, whose `run` resolves to the exit code. */
  load(): Promise<{ run(invocation: Invocation, commands: CommandTable): Promise<number> }>;
}

export type CommandTable = Record<string, Command>;

import type { FlagName, Invocation } from './flags.ts';

interface Command {
  summary: string;
  /** What may follow the name. Without it, the command takes no operands. */
  operands?: string;
  flags: readonly FlagName[];
  examples: string[];
  /** `run` resolves to the exit code. */
  load(): Promise<{ run(invocation: Invocation, commands: CommandTable): Promise<number> }>;
}

export type CommandTable = Record<string, Command>;

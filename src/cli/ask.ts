import { createInterface } from 'node:readline';
import { NumbumpError } from '../core/basics/errors.ts';
import { printable, stderr } from './terminal.ts';

/** Shows a prompt, and resolves to the line that the user types. */
export type Ask = (prompt: string) => Promise<string>;

/** Asks a yes-or-no question. Yes is the default. */
export type Confirm = (question: string) => Promise<boolean>;

/** One reader of the terminal serves all the prompts of `work`, so that no answer is lost that was typed ahead. */
export async function withPrompts<T>(work: (ask: Ask) => Promise<T>): Promise<T> {
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  const replies = reader[Symbol.asyncIterator]();
  try {
    return await work(async (prompt) => {
      reader.setPrompt(printable(prompt));
      reader.prompt();
      const { value, done } = await replies.next();
      if (!done) return value.trim();
      stderr.write('\n');
      throw new NumbumpError('cancelled; nothing was written');
    });
  } finally {
    reader.close();
  }
}

async function askYesOrNo(ask: Ask, question: string): Promise<boolean> {
  let answer = await ask(`${question} [Y/n] `);
  while (!/^([yn]|$)/i.test(answer)) answer = await ask('Type y or n: ');
  return !/^n/i.test(answer);
}

export const withQuestions = <T>(work: (confirm: Confirm) => Promise<T>): Promise<T> =>
  withPrompts((ask) => work((question) => askYesOrNo(ask, question)));

import { createInterface } from 'node:readline';
import { NumbumpError } from '../core/basics/errors.ts';
import { printable } from './terminal.ts';

/** Asks a yes-or-no question. Yes is the default. */
export type Confirm = (question: string) => Promise<boolean>;

/** One reader of the terminal serves all the questions of `work`, so that no answer is lost that was typed ahead. */
export async function withQuestions<T>(work: (confirm: Confirm) => Promise<T>): Promise<T> {
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const replies = prompt[Symbol.asyncIterator]();
  try {
    return await work(async (question) => {
      prompt.setPrompt(`${printable(question)} [Y/n] `);
      prompt.prompt();
      const { value, done } = await replies.next();
      if (done) throw new NumbumpError('cancelled; nothing was written');
      return !/^\s*n/i.test(value);
    });
  } finally {
    prompt.close();
  }
}

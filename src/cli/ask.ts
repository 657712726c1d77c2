import { createInterface } from 'node:readline';
import { NumbumpError } from '../core/errors.ts';
import { printable } from './terminal.ts';

/** Asks yes-or-no questions on the terminal. Yes is the default. */
export async function confirmEach(questions: string[]): Promise<boolean[]> {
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

import { type Output, paint, printable } from './terminal.ts';

const runsOf = (text: string): string[] => text.split(/(\d+)/);

/** Returns the text with those runs of digits highlighted that differ from the ones in `other`. */
export function highlight(
  output: Output,
  text: string,
  other: string | undefined,
  colour: 'red' | 'green',
  colourAll = false,
): string {
  if (!output.isTerminal) return printable(text);
  const others = runsOf(other ?? text);
  return runsOf(text)
    .map((run, index) => {
      const painted = paint(output, colour, printable(run));
      return run !== others[index] ? paint(output, 'bold', painted) : colourAll ? painted : printable(run);
    })
    .join('');
}

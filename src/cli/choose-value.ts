// The question that `numbump set` asks on a terminal.
import { createBumper, tryNext } from '../core/bump/bumper.ts';
import type { Value } from '../core/plan/types.ts';
import { isDotted } from '../core/schemes/dotted.ts';
import { checkIsValue } from '../core/schemes/version.ts';
import { currentTime } from '../system/clock.ts';
import { type Ask, withPrompts } from './ask.ts';
import { describeError } from './describe-error.ts';
import { say, stderr } from './terminal.ts';

/** The bumps that are possible for a value, each with its result. */
function offersFor({ hit, rule, search }: Value): { bump: string; result: string }[] {
  return (isDotted(hit.value) ? ['patch', 'minor', 'major', 'prerelease'] : ['next']).flatMap((bump) => {
    const result = tryNext(createBumper({ ...rule.recipe, bump }, search, currentTime()), hit);
    return result === undefined ? [] : { bump, result };
  });
}

export async function chooseValue(values: Value[]): Promise<string> {
  const value = values.find(({ hit }) => isDotted(hit.value)) ?? values[0];
  const offers = offersFor(value);
  const rows = [...offers, { bump: 'other', result: 'a value of your own' }];
  say(`${value.file.path} is at ${value.hit.value}`, stderr);
  for (const [at, { bump, result }] of rows.entries()) say(`  ${at + 1}) ${bump.padEnd(10)}  ${result}`, stderr);

  const askChoice = async (ask: Ask): Promise<string | undefined> => {
    const reply = await ask(`Which? [1-${rows.length}] `);
    const at = rows.findIndex(({ bump }, index) => reply === bump || reply === String(index + 1));
    if (at >= 0) return offers[at]?.result ?? ask('New value: ');
    // A plain number is more likely a mistyped choice than a new value.
    return isDotted(reply) ? reply : undefined;
  };
  return withPrompts(async (ask) => {
    for (;;) {
      const text = await askChoice(ask);
      if (!text) continue;
      try {
        checkIsValue(text);
        return text;
      } catch (error) {
        say(describeError(error), stderr);
      }
    }
  });
}

import type { Preset } from '../ecosystems/ecosystem.ts';
import { NumbumpError } from '../errors.ts';
import type { Hit } from '../locators/types.ts';
import { parseDecimal } from './decimal.ts';
import { type Dialect, parseVersion } from './version.ts';

/** Whether a preset's `max` is meant for this hit, and not for the counter beside it. */
export const isPresetCounter = ({ max }: Preset, { value, isCounter }: Hit): boolean =>
  Boolean(isCounter) || (max !== undefined && parseDecimal(value)?.scale === 0);

export function checkPresetLimits(preset: Preset, dialect: Dialect | undefined, hit: Hit, to: string): void {
  const { name, max, maxPart } = preset;
  const refuse = (limit: string): never => {
    throw new NumbumpError(`${to} passes the limit of the ${name} preset: ${limit}`);
  };
  const { units = -1n, scale = 0 } = parseDecimal(to) ?? {};
  if (max && isPresetCounter(preset, hit) && (units < 0n || scale || units > BigInt(max)))
    refuse(`a whole number of at most ${max}`);
  const isPast = (value: string): boolean =>
    parseVersion(value)?.parts.some((part) => Number(part) > (maxPart ?? Infinity)) ?? false;
  // A package whose version is past the limit already gives its assembly another one.
  if (isPast(to) && (dialect === 'numeric' || !isPast(hit.value)))
    refuse(`parts of at most ${maxPart}. Raise a higher part`);
}

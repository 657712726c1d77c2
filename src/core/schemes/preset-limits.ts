import type { Preset } from '../ecosystems/ecosystem.ts';
import { NumbumpError } from '../errors.ts';
import { parseDecimal } from './decimal.ts';
import { parseVersion } from './version.ts';

export function checkPresetLimits({ name, max, maxPart, dialect }: Preset, from: string, to: string): void {
  const refuse = (limit: string): never => {
    throw new NumbumpError(`${to} passes the limit of the ${name} preset: ${limit}`);
  };
  const { units = -1n, scale = 0 } = parseDecimal(to) ?? {};
  if (max && (units < 0n || scale || units > BigInt(max))) refuse(`a whole number of at most ${max}`);
  if (dialect === 'numeric' && !/^\d+(\s*[.,]\s*\d+){0,3}$/.test(to)) refuse('up to four numbers, and nothing else');
  const isPast = (value: string): boolean =>
    parseVersion(value)?.parts.some((part) => Number(part) > (maxPart ?? Infinity)) ?? false;
  // A package whose version is past the limit already gives its assembly another one.
  if (isPast(to) && (dialect === 'numeric' || !isPast(from)))
    refuse(`parts of at most ${maxPart}. Raise a higher part`);
}

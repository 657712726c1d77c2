import { NumbumpError } from '../core/basics/errors.ts';

/** The time to use for dates in versions. Reproducible builds set it with SOURCE_DATE_EPOCH. */
export function currentTime(): Date {
  const epoch = process.env.SOURCE_DATE_EPOCH?.trim();
  if (!epoch) return new Date();
  if (!/^\d{1,11}$/.test(epoch))
    throw new NumbumpError(`SOURCE_DATE_EPOCH is "${epoch}". Set it to seconds since 1970, or unset it`);
  return new Date(Number(epoch) * 1000);
}

export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

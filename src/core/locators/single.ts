import type { Locator } from './types.ts';

const VALUE =
  /^(?:-?0[xX][\da-fA-F]+|(?:-|[A-Za-z][A-Za-z_-]*|\d+!)?\d+(?:\.\d+)*(?:[-+._~]?[A-Za-z][\w.+-]*|[-+_]\d[\w.+-]*)?)$/;
const COMMA_VERSION = /^\d+(?:, ?\d+){1,3}$/;
const MAX_LENGTH = 12_000;

/** The one value of a file such as VERSION. `1,2,3` could be a list, so it counts only where a version is expected. */
export function singleValue(text: string, expectsVersion: boolean): string | undefined {
  const value = text.trim();
  return value.length <= MAX_LENGTH && (VALUE.test(value) || (expectsVersion && COMMA_VERSION.test(value)))
    ? value
    : undefined;
}

export const singleLocator: Locator = {
  find({ text }) {
    const value = singleValue(text, true);
    return value === undefined ? [] : [{ start: text.indexOf(value), value }];
  },
  explainMiss: ({ text }) => ({
    cause: /\d/.test(text)
      ? 'the file holds more than one value. Say where the number is with key, match, marker or preset, or use "all: true"'
      : 'no number was found in the file. Write a first value in it, such as 0',
  }),
};

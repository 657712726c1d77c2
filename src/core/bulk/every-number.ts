// Bumps every number in a file of any size, one piece at a time.

import { NumbumpError } from '../basics/errors.ts';
import { lineCounter, type NamedText, PlacedError, placed } from '../basics/position.ts';
import type { Bumper } from '../bump/bumper.ts';
import { checkFit, checkType } from '../bump/fit.ts';
import type { Rewrite } from '../bump/rewrite.ts';
import { findNumbers } from '../locators/all.ts';
import type { Edit, LineEdit } from '../text/edits.ts';
import { decodeBytes, encodeText, type Form } from '../text/encoding.ts';
import { fastAdder } from './fast-adder.ts';
import { inMemory, piecesOf, type RawFile } from './pieces.ts';

function* editsIn(piece: NamedText, bumper: Bumper, placeAt: (offset: number) => string): Generator<Edit> {
  for (const hit of findNumbers(piece.text)) {
    try {
      const to = bumper.next(hit);
      checkFit(piece.text, hit, to);
      // A plain addition needs no check, but a version step may turn 6.9 into 6.10, which is lower as a number.
      if (!bumper.plainStep) checkType(piece, undefined, hit, to);
      yield { start: hit.start, from: hit.value, to, rule: 'all' };
    } catch (error) {
      throw error instanceof NumbumpError ? new PlacedError(placeAt(hit.start), error.message) : error;
    }
  }
}

export function* listEdits(file: RawFile, bumper: Bumper): Generator<LineEdit> {
  let [linesBefore, textBefore] = [0, 0];
  for (const piece of piecesOf(file)) {
    const text = decodeBytes(piece, file.encoding);
    const lineAt = lineCounter(text);
    for (const { start, from, to, rule } of editsIn(
      { path: file.path, text },
      bumper,
      (offset) => `${file.path}:${linesBefore + lineAt(offset)}`,
    )) {
      if (to !== from) yield { start: textBefore + start, from, to, rule, line: linesBefore + lineAt(start) };
    }
    linesBefore += lineAt(text.length) - 1;
    textBefore += text.length;
  }
}

interface Tally {
  /** How many numbers changed, and whether there was any at all. */
  count: number;
  found: boolean;
}

function* addToPieces(file: RawFile, bumper: Bumper, tally: Tally): Generator<Buffer> {
  const { encoding } = file;
  const addFast = fastAdder(file, bumper.plainStep);
  yield file.slice(0, file.bomLength);
  for (const piece of piecesOf(file)) {
    const sum = addFast(piece, tally);
    if (sum) {
      yield sum;
      continue;
    }
    const text = decodeBytes(piece, encoding);
    let [result, reached] = ['', 0];
    for (const { start, from, to } of editsIn({ path: file.path, text }, bumper, () => file.path)) {
      result += text.slice(reached, start) + to;
      reached = start + from.length;
      tally.found = true;
      if (to !== from) tally.count++;
    }
    yield encodeText(result + text.slice(reached), encoding);
  }
  tally.found ||= tally.count > 0;
}

/** Yields the new content in pieces. Each buffer is valid only until the next one is requested. */
export function* streamAllNumbers(file: RawFile, bumper: Bumper, tally: Tally): Generator<Buffer> {
  try {
    yield* addToPieces(file, bumper, tally);
  } catch (error) {
    // The first pass does not count lines. A second pass throws the same error again, with its line number.
    if (error instanceof PlacedError && file.size) for (const _ of listEdits(file, bumper));
    throw placed(error, { path: file.path, text: '' });
  }
}

/** Returns undefined if the file holds no number. */
export function bumpAllNumbers(path: string, before: Buffer, form: Form, bumper: Bumper): Rewrite | undefined {
  const file = inMemory(path, before, form);
  const tally = { count: 0, found: false };
  const after = Buffer.concat(Array.from(streamAllNumbers(file, bumper, tally), (piece) => Buffer.from(piece)));
  return tally.found ? { path, before, after, count: tally.count, edits: () => listEdits(file, bumper) } : undefined;
}

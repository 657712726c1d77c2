import { NumbumpError } from '../basics/errors.ts';
import { TextError } from '../basics/position.ts';
import { didYouMean, quoted } from '../basics/suggest.ts';
import { parseVersion } from '../schemes/version.ts';
import type { Variable } from './tokens.ts';

/** The inputs of an expression. */
export interface Variables {
  value: string;
  match?: RegExpExecArray;
  now: Date;
}

/** The capture groups that the rule's pattern offers. */
export interface Groups {
  count: number;
  names: string[];
}

const PARTS = ['major', 'minor', 'patch'];

function versionPart(value: string, index: number): string {
  const version = parseVersion(value);
  if (!version) throw new NumbumpError(`$${PARTS[index]} needs a version, and ${quoted(value)} is not one`);
  return version.parts[index] ?? '0';
}

export function compileVariable({ variable, start }: Variable, groups: Groups): (variables: Variables) => string {
  if (variable === 'n') return ({ value }) => value;
  if (variable === '&') return ({ value, match }) => match?.[0] ?? value;
  if (PARTS.includes(variable)) return ({ value }) => versionPart(value, PARTS.indexOf(variable));
  if (variable.startsWith('+')) {
    const name = variable.slice(1);
    if (!groups.names.includes(name)) throw new TextError(`the pattern has no group named "${name}"`, start);
    return ({ match }) => match?.groups?.[name] ?? '';
  }
  if (!/^\d+$/.test(variable)) {
    const known = ['$n', '$major', '$minor', '$patch', '$1', '$&'];
    throw new TextError(`there is no variable $${variable}. ${didYouMean(`$${variable}`, known)}`, start);
  }
  const index = Number(variable);
  if (index < 1 || index > groups.count)
    throw new TextError(`the pattern has no group ${index}. The value itself is $n`, start);
  return ({ match }) => match?.[index] ?? '';
}

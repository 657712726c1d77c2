import * as v from 'valibot';
import { PlacedError } from '../core/basics/position.ts';
import { didYouMean, quoted } from '../core/basics/suggest.ts';
import type { Document, FieldPath } from './document.ts';
import { type ConfigData, ConfigSchema, CopySchema, RestartSchema, RuleSchema } from './schema.ts';

type Issue = v.BaseIssue<unknown>;

const pathOf = (issue: Issue): FieldPath => issue.path?.map(({ key }) => key as string | number) ?? [];
const isUnknownField = (issue: Issue): boolean => issue.type === 'strict_object' && issue.expected === 'never';

/** Finds the issue about an unknown choice, which may be nested in the issue of a union. */
function choiceIssue(issue: Issue): Issue | undefined {
  if (issue.type === 'picklist' && typeof issue.input === 'string') return issue;
  return issue.issues?.map(choiceIssue).find(Boolean);
}

/** For a map in `sync`, returns only the issues inside the map, and drops the complaint that it is not a path. */
function withinMaps(issue: Issue): Issue[] {
  const isMap = issue.type === 'union' && pathOf(issue).at(-2) === 'sync' && issue.input?.constructor === Object;
  const inner = isMap ? issue.issues?.filter(({ path }) => path) : undefined;
  return inner?.map((one) => ({ ...one, path: [...(issue.path ?? []), ...(one.path ?? [])] }) as Issue) ?? [issue];
}

function describe(issue: Issue): string {
  const path = pathOf(issue);
  const field = path.findLast((step) => typeof step === 'string');
  if (isUnknownField(issue)) {
    const inRule = { sync: CopySchema, restart: RestartSchema }[path.length > 3 ? path[2] : ''] ?? RuleSchema;
    const { entries } = path.length === 1 ? ConfigSchema : inRule;
    return `unknown key ${quoted(`${field}`)}. ${didYouMean(`${field}`, Object.keys(entries))}`;
  }
  if (field === undefined) return `the config must be ${issue.message}. "numbump init" writes one`;
  if (issue.type === 'strict_object' && issue.input === undefined) return `"${field}" is missing. Add it`;
  const choice = choiceIssue(issue);
  const choices = (choice ?? issue).expected?.match(/[\w-]+/g) ?? [];
  if (choice) return `unknown ${field} ${quoted(`${choice.input}`)}. ${didYouMean(`${choice.input}`, choices)}`;
  const subject = typeof path.at(-1) === 'number' ? `each item of "${field}"` : `"${field}"`;
  const hint = [issue.input].flat().includes(null) ? '. YAML needs quotes around text that begins with !, # or &' : '';
  return `${subject} must be ${issue.type === 'picklist' ? `one of ${choices.join(', ')}` : issue.message}${hint}`;
}

export function validate({ data, placeAt }: Document): ConfigData {
  const result = v.safeParse(ConfigSchema, Array.isArray(data) ? null : data);
  if (result.success) return result.output;
  // A misspelt key is often the cause of a missing one.
  const issues = result.issues.flatMap(withinMaps);
  const issue = issues.find(isUnknownField) ?? issues[0];
  throw new PlacedError(placeAt(pathOf(issue)), describe(issue));
}

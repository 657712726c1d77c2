// Works out the versions, the tags and the commit message of a release.

import { NumbumpError } from '../core/basics/errors.ts';
import { PlacedError } from '../core/basics/position.ts';
import { quoted } from '../core/basics/suggest.ts';
import type { Hit } from '../core/locators/types.ts';
import type { Rule } from '../core/rules/rule.ts';
import { isDotted } from '../core/schemes/dotted.ts';
import { compareVersions } from '../core/schemes/order.ts';

/** A value that the commit changes. */
export interface MovedValue {
  /** A key for the value's place, which is the same for two rules on one value. */
  place: string;
  hit: Hit;
  to: string;
  /** The name of its package. */
  name: string;
  rule?: Rule;
  changelog?: string;
}

export interface ReleasedVersion {
  version: string;
  name: string;
  tag: string;
  /** Whether its tag has another form than the default `v{version}`, which only one version can take. */
  hasOwnForm: boolean;
  isPackage: boolean;
  changelogs: string[];
}

const MAX_LISTED = 3;

/** `v1.2.3`, `app:1.2.3` and `1, 2, 3` are all 1.2.3. */
const bareVersion = (value: string): string =>
  value.replace(/^(?:.*?(?=(?:\d+!)?\d+[.,]\s*\d)|v(?=\d))/i, '').replace(/\s*,\s*/g, '.');

const fill = (form: string, fields: Record<string, string>): string =>
  form.replace(/\{(version|name)\}/g, (_, field) => fields[field]);

function versionOf({ to, name, rule, changelog }: MovedValue): ReleasedVersion {
  const form = rule?.tag ?? (rule?.each ? '{name}@{version}' : 'v{version}');
  if (rule && /\{(?!version\}|name\})/.test(form))
    throw new PlacedError(
      rule.source,
      `the tag ${quoted(form)} has an unknown placeholder. Use only {version} and {name}`,
    );
  const [version, isPackage] = [bareVersion(to), Boolean(rule?.each)];
  const hasOwnForm = isPackage || rule?.tag !== undefined;
  return {
    version,
    name,
    tag: fill(form, { version, name }),
    hasOwnForm,
    isPackage,
    changelogs: changelog ? [changelog] : [],
  };
}

/** Leaves out each counter that changes along with a version, unless its rule asks for a tag. */
function withoutCounters(moved: MovedValue[]): MovedValue[] {
  const isCounter = ({ hit, to }: MovedValue): boolean => Boolean(hit.isCounter) || !isDotted(to);
  const versions = moved.filter((value) => !isCounter(value));
  const hasOwnTag = ({ rule, name }: MovedValue): boolean =>
    rule?.tag !== undefined && !versions.some((other) => other.rule?.index === rule.index && other.name === name);
  const kept = moved.filter((value) => !isCounter(value) || hasOwnTag(value));
  return kept.length ? kept : moved;
}

/** The released versions. One that several files write differently is listed once, as the first file has it. */
export function versionsOf(moved: MovedValue[]): ReleasedVersion[] {
  const values = withoutCounters(moved);
  // Of two rules on one value, the one with a `tag` decides.
  const forms = new Map(values.flatMap(({ place, rule }) => (rule?.tag ? [[place, rule]] : [])));
  const versions = new Map<string, ReleasedVersion>();
  const firsts = new Map<string, string>();
  for (const value of values) {
    const rule = value.rule?.tag ? value.rule : (forms.get(value.place) ?? value.rule);
    const owner = rule?.each ? `${rule.index} ${value.name}` : (rule?.tag ?? '');
    const first = firsts.get(owner) ?? value.to;
    firsts.set(owner, first);
    const isSameVersion = compareVersions(bareVersion(first), bareVersion(value.to)) === 0;
    const version = versionOf({ ...value, rule, to: isSameVersion ? first : value.to });
    const known = versions.get(version.tag);
    if (known) known.changelogs.push(...version.changelogs);
    else versions.set(version.tag, version);
  }
  return [...versions.values()];
}

export function tagsOf(versions: ReleasedVersion[]): string[] {
  const competing = versions.filter(({ hasOwnForm }) => !hasOwnForm).map(({ version }) => version);
  if (competing.length > 1) {
    const listed = competing.slice(0, MAX_LISTED).join(', ') + (competing.length > MAX_LISTED ? '...' : '');
    throw new NumbumpError(
      `--tag cannot tell which of ${listed} is the release. Bump one alone, with a flag such as --rule or --key, or give each rule a "tag" of its own`,
    );
  }
  return versions.map(({ tag }) => tag);
}

export function messageOf(versions: ReleasedVersion[], form?: string): string {
  const list = (items: string[]): string => [...new Set(items)].join(', ');
  const titles = versions.map(({ isPackage, name, version }) => (isPackage ? `${name}@${version}` : version));
  if (form === undefined)
    return `chore: release ${titles.length > MAX_LISTED ? `${titles.length} versions` : list(titles)}`;
  return fill(form, {
    version: versions.length > 1 ? list(titles) : versions[0].version,
    name: list(versions.map(({ name }) => name)),
  });
}

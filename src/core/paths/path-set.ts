// A rule's list of paths and globs. It is compiled once and then used for any folder, because `each` may match
// hundreds of them.
import { posix } from 'node:path';
import { NumbumpError } from '../basics/errors.ts';
import { quoted } from '../basics/suggest.ts';
import { childOf, deepGlob, exactGlob, isGlob, isWithin, nameOf, type PathTest, parentOf } from './glob.ts';

interface Member {
  excludes: boolean;
  /** How many `../` it begins with, and what follows them. */
  climbs: number;
  rest: string;
  test?: PathTest;
  nameTest?: PathTest;
}

export const isInsideGit = (path: string): boolean => /(^|[\\/])(\.git[. ]*|git~1)([\\/]|$)/i.test(path);

function parseMember(pattern: string, depth: number): Member {
  const excludes = pattern.startsWith('!') && !pattern.startsWith('!(');
  const path = posix.normalize(pattern.slice(Number(excludes))).replace(/(.)\/$/, '$1/**');
  const climbs = /^(?:\.\.(?:\/|$))*/.exec(path)?.[0].match(/\.\./g)?.length ?? 0;
  if (climbs > depth || /^(\/|[A-Za-z]:[\\/])/.test(path)) {
    throw new NumbumpError(
      `${quoted(pattern)} is outside the work tree. Paths are relative to the config, and stay inside the repository`,
    );
  }
  if (!excludes && isInsideGit(path))
    throw new NumbumpError(`${quoted(pattern)} is inside .git, where numbump changes nothing. Take it out of the rule`);
  return { excludes, climbs, rest: path.slice(climbs * 3).replace(/^\.(\/|$)/, '') };
}

function anchorOf(folder: string, { climbs }: Member): string {
  let anchor = folder;
  for (let i = 0; i < climbs; i++) anchor = parentOf(anchor);
  return anchor;
}

export class PathSet {
  readonly #members: Member[];
  readonly #deep: boolean;

  /**
   * `depth` is how far below the repository's root the paths start.
   * With `deep`, a folder's name stands for all that is in it.
   */
  constructor(patterns: string[], depth: number, deep = false) {
    const members = patterns.map((pattern) => parseMember(deep ? pattern : pattern.replace(/(.)\/$/, '$1'), depth));
    // The last match decides, so exclusions that come first would otherwise do nothing.
    const first = members.findIndex(({ excludes }) => !excludes);
    this.#members =
      first < 0 ? [parseMember('**', 0), ...members] : [...members.slice(first), ...members.slice(0, first)];
    this.#deep = deep;
  }

  /** Whether a pattern begins with `../`. */
  get climbs(): boolean {
    return this.#members.some(({ climbs, excludes }) => climbs && !excludes);
  }

  /** The patterns in their order, each with the folder that it starts from. The last match decides. */
  members(folder: string): { excludes: boolean; anchor: string; glob: string; isDeep: boolean }[] {
    return this.#members.map((member) => {
      const { excludes, rest } = member;
      return { excludes, anchor: anchorOf(folder, member), glob: rest, isDeep: this.#deep || excludes };
    });
  }

  has(folder: string, path: string): boolean {
    const decisive = this.#members.findLast((member) => {
      const anchor = anchorOf(folder, member);
      if (path !== anchor && !isWithin(anchor, path)) return false;
      member.test ??= this.#deep || member.excludes ? deepGlob(member.rest) : exactGlob(member.rest);
      return member.test(anchor ? path.slice(anchor.length + 1) : path);
    });
    return decisive?.excludes === false;
  }

  /** The paths that are written without wildcards. */
  named(folder: string): string[] {
    return this.#include(folder, (rest) => (isGlob(rest) ? undefined : rest)).filter((path) => this.has(folder, path));
  }

  /** Whether a file of this name, in whatever folder, could be in the set. */
  mayName(name: string): boolean {
    return this.#members.some(
      ({ excludes, rest }) => !excludes && (rest.includes(name) || exactGlob(nameOf(rest))(name)),
    );
  }

  /** Whether a pattern picks this name by more than wildcards, as `*.json` does and `assets/**` does not. */
  picksByName(name: string): boolean {
    return this.#members.some((member) => {
      if (member.excludes || /^[*.?]*$/.test(nameOf(member.rest))) return false;
      member.nameTest ??= exactGlob(nameOf(member.rest));
      return member.nameTest(name);
    });
  }

  /** The folders in which the globs can match. */
  globRoots(folder: string): string[] {
    const fixedPart = (rest: string): string => rest.split('/', rest.split('/').findIndex(isGlob)).join('/');
    return this.#include(folder, (rest) => (isGlob(rest) ? fixedPart(rest) : undefined));
  }

  /** The patterns that are not exclusions, from the repository's root. `folder` may be a glob. */
  patterns(folder: string): string[] {
    return this.#include(folder, (rest) => (this.#deep && !isGlob(rest) ? childOf(rest, '**') : rest));
  }

  /** As `patterns`, but a folder's name stays as it was written. */
  asWritten(folder: string): string[] {
    return this.#include(folder, String);
  }

  describe(folder: string): string {
    return this.#members
      .map((member) => (member.excludes ? '!' : '') + childOf(anchorOf(folder, member), member.rest))
      .join(', ');
  }

  /** Whether a folder and everything in it are excluded. */
  prunes(folder: string, candidate: string): boolean {
    const lastInclusion = this.#members.findLastIndex(({ excludes }) => !excludes);
    return this.#members.slice(lastInclusion + 1).some((member) => {
      const anchor = anchorOf(folder, member);
      const isWhole = !isGlob(member.rest) || member.rest.endsWith('/**');
      member.test ??= deepGlob(member.rest);
      return (
        isWhole && isWithin(anchor, candidate) && member.test(anchor ? candidate.slice(anchor.length + 1) : candidate)
      );
    });
  }

  #include(folder: string, pick: (rest: string) => string | undefined): string[] {
    return this.#members.flatMap((member) => {
      const rest = member.excludes ? undefined : pick(member.rest);
      return rest === undefined ? [] : [childOf(anchorOf(folder, member), rest)];
    });
  }
}

// Keeps a prerelease from becoming a release by accident. A merge or a rebase, for example, is never a release.

import { PlacedError } from '../basics/position.ts';
import { type Bumper, createBumper, tryNext } from '../bump/bumper.ts';
import { isPrerelease, isSnapshot, parseVersion } from '../schemes/version.ts';
import type { Value } from './types.ts';

/** The release that a prerelease or a snapshot leads to: 1.2.0 for 1.2.0-rc.1. Undefined for any other value. */
export function comingRelease(value: string): string | undefined {
  const version = parseVersion(value);
  const isUnreleased = version && (isPrerelease(version) || isSnapshot(version));
  return isUnreleased ? version.parts.join('.') : undefined;
}

/** A bumper that raises only a prerelease's own counter. A prerelease without a counter stays as it is. */
export function keepingPrereleases(bumper: Bumper, now: Date): Bumper {
  const counter = createBumper({}, { kind: 'value' }, now);
  return {
    ...bumper,
    next(hit) {
      const release = comingRelease(hit.value);
      if (!release) return bumper.next(hit);
      const results = [bumper, counter].map((candidate) => tryNext(candidate, hit));
      return results.find((result) => result && comingRelease(result) === release) ?? hit.value;
    },
  };
}

/**
 * Refuses to turn a prerelease into a release when the rule has a preid. A level from `--bump` (see `ownBump`) may.
 */
export function refuseDroppedPreid({ rule, hit }: Value, result: string): void {
  const { bump = '', preid, ownBump } = rule.recipe;
  if (!preid || ownBump || !/^(major|minor|patch)$/.test(bump) || !comingRelease(hit.value) || comingRelease(result))
    return;
  throw new PlacedError(
    rule.source,
    `"bump: ${bump}" would take ${hit.value} to ${result} and drop the preid ${preid}. Write "bump: prerelease" to stay a prerelease, or release it with "numbump run --force --bump release"`,
  );
}

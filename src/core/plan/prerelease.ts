// Bringing two lines of work together is no release, whatever a rule's bump makes of a prerelease.
import { type Bumper, createBumper, tryNext } from '../bumper.ts';
import { isPrerelease, isSnapshot, parseVersion } from '../schemes/version.ts';
import { PlacedError } from '../text/position.ts';
import type { Value } from './types.ts';

/** The release that a prerelease or a snapshot is on its way to. */
export function comingRelease(value: string): string | undefined {
  const version = parseVersion(value);
  const isUnreleased = version && (isPrerelease(version) || isSnapshot(version));
  return isUnreleased ? version.parts.join('.') : undefined;
}

/** A prerelease's own counter moves, and one without a counter stands. */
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

/** A rule that names a preid does not end a prerelease by its own level. `--bump` may, and then `ownBump` is set. */
export function refuseDroppedPreid({ rule, hit }: Value, result: string): void {
  const { bump = '', preid, ownBump } = rule.recipe;
  if (!preid || ownBump || !/^(major|minor|patch)$/.test(bump) || !comingRelease(hit.value) || comingRelease(result))
    return;
  throw new PlacedError(
    rule.source,
    `"bump: ${bump}" would take ${hit.value} to ${result} and drop the preid ${preid}. Write "bump: prerelease" to stay a prerelease, or release it with "numbump run --force --bump release"`,
  );
}

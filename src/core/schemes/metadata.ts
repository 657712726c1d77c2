// Handles the text after the `+` of a version: a build number, or a note such as another project's version.
import { increment } from './decimal.ts';
import { compareVersions } from './order.ts';
import { BUILD_COUNTER } from './suffixes.ts';

const COUNTED_BUILD = new RegExp(`^${BUILD_COUNTER}$`, 'i');

export const isBuildCounter = (metadata: string): boolean => COUNTED_BUILD.test(metadata);

/** The end of a version from its `+` on, or an empty text. */
export const metadataOf = (version: string): string => /(?<=\w)\+.*/.exec(version)?.[0] ?? '';

export const withoutMetadata = (version: string): string =>
  version.slice(0, version.length - metadataOf(version).length);

export function buildNumberOf(version: string): bigint | undefined {
  const metadata = metadataOf(version);
  return isBuildCounter(metadata) ? BigInt(/\d+$/.exec(metadata)?.[0] ?? 0) : undefined;
}

/** Gives a version the build number of the former one: the next number if the version rose, and otherwise the same. */
export function withBuildNumber(version: string, former: string): string {
  const metadata = metadataOf(former);
  if (!isBuildCounter(metadata) || !['', metadata].includes(metadataOf(version))) return version;
  const bare = withoutMetadata(version);
  const hasRisen = compareVersions(bare, withoutMetadata(former), 'pub') > 0;
  return bare + (hasRisen ? metadata.replace(/\d+$/, increment) : metadata);
}

/** Whether `version` undoes the bump from `committed` to `current`, which also raised the build number. */
export const takesBuildBack = (version: string, current: string, committed: string): boolean =>
  version !== current &&
  withoutMetadata(version) === withoutMetadata(committed) &&
  metadataOf(version) === metadataOf(current) &&
  current === withBuildNumber(withoutMetadata(current), committed);

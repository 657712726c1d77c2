// The rules for manifests of which history says nothing.
import { isWithin } from '../core/paths/glob.ts';
import type { ProjectFiles } from './files.ts';
import { type Kind, ruleForKind } from './kinds.ts';
import { ecosystemOf, type Manifest, watchedBy } from './manifests.ts';
import { type FoundPlace, isCounter } from './places/place.ts';
import { isSameVersion } from './places/spellings.ts';
import type { ChosenPlace, Findings } from './proposal.ts';
import { rulesForCounters, rulesForVersion } from './rules.ts';

function choiceOf(place: Manifest): ChosenPlace {
  if (place.namedBy) return { place, why: `${place.namedBy} takes the version from here` };
  const name = ecosystemOf(place)?.name;
  return {
    place,
    why: name ? `it is a known kind of file (${name})` : 'the file holds one value and nothing else',
  };
}

const isInside = (inner: string | undefined, outer: string | undefined): boolean =>
  inner !== undefined && outer !== undefined && isWithin(outer, `${inner}/`);

/** Two manifests hold one version if the values are equal and one's folder is within the other's. */
function rulesForSingles(manifests: Manifest[], files: ProjectFiles, hasOtherRules: boolean): Findings {
  const { proposals, leftOut }: Findings = { proposals: [], leftOut: [] };
  const homes = new Map(manifests.map((manifest) => [manifest, watchedBy(manifest, files)]));
  const areNested = (a: Manifest, b: Manifest): boolean =>
    isInside(homes.get(a), homes.get(b)) || isInside(homes.get(b), homes.get(a));
  const free = new Set(manifests);
  for (const manifest of free) {
    if (isCounter(manifest)) continue;
    if (manifest.isGuess && (hasOtherRules || proposals.length)) {
      leftOut.push({
        path: manifest.path,
        why: "it holds another version, which may not be the project's own",
      });
      continue;
    }
    const alike = [...free].filter(
      (other) => other === manifest || (isSameVersion(other.value, manifest.value) && areNested(other, manifest)),
    );
    const beside = [...free].filter((other) => isCounter(other) && alike.some(({ path }) => path === other.path));
    for (const place of [...alike, ...beside]) free.delete(place);
    const counters = beside.map((place) => ({ place, why: "the app's counter", step: 1 }));
    proposals.push(...rulesForVersion({ copies: alike.map(choiceOf), counters, leftOut: [] }, alike, files));
  }
  return { proposals: [...proposals, ...rulesForCounters([...free].filter(isCounter).map(choiceOf), files)], leftOut };
}

export function rulesByPresets(
  manifests: Manifest[],
  kinds: Kind[],
  files: ProjectFiles,
  hasOtherRules = false,
): Findings {
  const free = new Set<FoundPlace>(manifests);
  const shared = kinds.flatMap((kind) => {
    const chosen = kind.members.filter((member) => free.has(member));
    if (chosen.length < (kind.isDeclared ? 1 : 2)) return [];
    for (const member of chosen) free.delete(member);
    return ruleForKind(kind, files, chosen);
  });
  const rest = manifests.filter((manifest) => free.has(manifest));
  const { proposals, leftOut } = rulesForSingles(rest, files, hasOtherRules || shared.length > 0);
  return { proposals: [...shared, ...proposals], leftOut };
}

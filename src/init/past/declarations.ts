// Versions outside the manifests, and how much each reads like the project's own.
import { nameOf } from '../../core/paths/glob.ts';
import type { Span } from '../../core/text/align.ts';
import type { TextFile } from '../../core/text/encoding.ts';
import type { ProjectFiles } from '../files.ts';
import { isPlaceholder } from '../manifests.ts';
import { depthOf, isChangelog, isNotShipped, isProse, isTooling } from '../paths.ts';
import { plainestPlaceAt } from '../places/locate-span.ts';
import { covers, type FoundPlace, fewOfEachValue, lineAt, presetPlaces } from '../places/place.ts';
import { captureFor, normalVersion, partsOf, versionsIn, WHOLE } from '../places/spellings.ts';
import { versionOfTag } from './tags.ts';

const MAX_PLACES = 10;
const IN_ONE_FILE = { characters: 50_000, versions: 40 };

const DECLARATION = /(?<name>[\w.-]{0,60}version\w*)\W{1,12}(?:\w+\W{1,6})?v?$/i;
const OWN_NAME =
  /^[\W_]*(app|application|lib|library|current|package|pkg|project|product|release|script|prog|program)?[\W_]*version(_?(name|string|str|number|info|prefix))?_*$/i;
const REQUIREMENT = /[=~><]=\s*v?$|[~^@]v?$|\b(uses|FROM|rev|image|requires?)\b|:\/\/|[\w.-]:[\w.-]+:$|\w\/[\w./-]+ v$/;
/** Gradle's `id("org.example") version "1.0"`. */
const PLUGIN = /["')] +version\W+$/;
const FETCHES_OTHERS = /dockerfile|download|fetch|(get|setup|install|build|update)[-_]\w/i;
const STRUCTURED = /\.(ya?ml|xml|toml|json|props|\w+proj)$/;

const bare = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');

/** Whether the text before a version names something else that is needed: a dependency, a plugin, an image. */
export const isRequirement = (before: string): boolean => REQUIREMENT.test(before) || PLUGIN.test(before);

/** Whether a file's name says that it installs other programs. */
export const fetchesOthers = (path: string): boolean => FETCHES_OTHERS.test(nameOf(path));

/** How much a version reads like the project's own: 1 if it does, and -2 if it is surely a dependency's. */
export function ownVersionScore({ path, text }: TextFile, { start, value }: Span, project: string): number {
  const before = lineAt(text.slice(Math.max(0, start - 200), start), Math.min(start, 200)).value;
  const isVersionFile = /version/i.test(nameOf(path).replace(/^\.\w+-version/, ''));
  if (text.trim().replace(/^v/, '') === value) return isVersionFile ? 1 : -2;
  const isNested =
    /[,{].*[,=]/.test(before) || (!isVersionFile && /^\s{3}|^\s.*[:=]/.test(before) && !/^\s{1,4}"/.test(before));
  if (STRUCTURED.test(path) && isNested) return -1;
  const name = DECLARATION.exec(before)?.groups?.name;
  if (!name || PLUGIN.test(before)) return isRequirement(before) ? -2 : 0;
  if (bare(project) && bare(name).includes(bare(project))) return 1;
  return OWN_NAME.test(name) ? Number(!fetchesOthers(path)) : -1;
}

/** Finds the values that are named like a version or equal a recent tag, the likeliest first. */
export async function findDeclarations(
  files: ProjectFiles,
  known: FoundPlace[],
  tags: string[],
): Promise<FoundPlace[]> {
  const recent = tags.slice(0, 3).map(versionOfTag);
  const candidatesIn = (file: TextFile) =>
    versionsIn(file.text.slice(0, IN_ONE_FILE.characters))
      .slice(0, IN_ONE_FILE.versions)
      .filter((span) => !isPlaceholder(span) && !known.some((place) => place.path === file.path && covers(place, span)))
      .flatMap((span) => {
        const own = ownVersionScore(file, span, files.name);
        const isTagged = recent.includes(normalVersion(span.value) ?? '');
        if (own < 1 && !isTagged && (own < 0 || partsOf(span.value).length < 3)) return [];
        if (own < 1 && file.path.startsWith('.')) return [];
        const isText = isProse(file.path) || /\.html?$/i.test(file.path);
        return { file, ...span, rank: own * 2 + (isTagged ? 5 : 0) - Number(isText) - depthOf(file.path) / 10 };
      });
  const spans = files
    .likeliest()
    .filter(({ path }) => !isNotShipped(path.replace(/^\.(?=[^/]+\/)/, '')) && !isTooling(path) && !isChangelog(path))
    .flatMap(candidatesIn)
    .sort((a, b) => b.rank - a.rank);
  const places = await Promise.all(
    fewOfEachValue(spans)
      .slice(0, MAX_PLACES)
      .map(
        async ({ file, ...span }) =>
          (await presetPlaces(file)).find((place) => covers(place, span)) ??
          plainestPlaceAt(file, span, captureFor(span, WHOLE)),
      ),
  );
  return places.flatMap((place) => place ?? []);
}

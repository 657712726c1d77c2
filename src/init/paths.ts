// What a file's path says about it, and the globs for paths.
import { nameOf, type PathTest } from '../core/paths/glob.ts';
import { PathSet } from '../core/paths/path-set.ts';

const OTHERS_CODE =
  /(^|\/)(node_modules|bower_components|vendor(ed)?|_vendor|third[-_]?party|3rd[-_]?party|extern(al)?|deps|Pods|Carthage)\//i;
const NOT_SHIPPED =
  /(^|\/)(tests?|__tests__|test[-_]?data|_*fixtures?_*|e2e|spec|_?examples?|samples?|demos?|templates?|playgrounds?|bench(es|marks?)?|fuzz|docs?|\.[^/]+|[^/]*\{\{[^/]*)\//i;
const CHANGELOG = /(^|\/)(change[-_]?logs?|changes|news|history|release[-_]?notes|whats[-_]?new)([-_./]|$)/i;
const MAY_BE_CHANGELOG = /(^|\/)[^.]+$|\.(md|markdown|rst|txt|adoc|html?|org|rdoc|textile|ya?ml|json|xml)$/i;
const PROSE = /\.(md|mdx|markdown|rst|adoc|org|rdoc|textile)$|(^|\/)readme[^/]*$/i;
const TOOLING = /(^|\/)\.(github|gitlab|gitea|forgejo|circleci|vscode|idea|devcontainer|config|husky|yarn|mvn)\//;
const GENERATED = /(^|\/)(dist|_site|out)\/|^build\/|\.min\.\w+$/;
const SCRIPT_OR_SETTINGS = /\.(json|ya?ml|toml|xml|ini|cfg|conf|txt|csv|log|lock|spec|sh|bat|cmd|ps1|example|\d)$/i;
const LOCK_FILE = /[.-]lock(\.\w+|b)?$|^npm-shrinkwrap\.json$|^go\.sum$|^Package\.resolved$/i;
const DATA =
  /\.(png|jpe?g|gif|ico|icns|webp|svg|pdf|[ot]tf|woff2?|mp[34]|zip|t?gz|jar|map|min\.\w+|pot?|[ct]sv|snap|ipynb|patch|diff)$/i;

export const isVendored = (path: string): boolean => OTHERS_CODE.test(path);

/** Vendored code, examples, fixtures, templates and the like. A version there is not the project's own. */
export const isNotShipped = (path: string): boolean => isVendored(path) || NOT_SHIPPED.test(path);

export const isChangelog = (path: string): boolean => CHANGELOG.test(path) && MAY_BE_CHANGELOG.test(path);

/** Text for people, such as a README. It may hold a copy of a version, but is not where the version lives. */
export const isProse = (path: string): boolean => PROSE.test(path);

/** The settings of CI, editors and package managers. */
export const isTooling = (path: string): boolean => TOOLING.test(path);

/** Code or an asset, as against prose, settings and shell scripts. */
export const isSource = (path: string): boolean =>
  extensionOf(path) !== '' && !isProse(path) && !SCRIPT_OR_SETTINGS.test(path);

export const isGenerated = (path: string): boolean => GENERATED.test(path);

/**
 * Whether a number that went up may live in this file. A site may be served from `docs`, and a manifest lie in a dot
 * folder.
 */
export const mayHoldOwnNumber = (path: string): boolean =>
  !isProse(path) &&
  !isTooling(path) &&
  !isGenerated(path) &&
  !isNotShipped(path.replace(/(?<=^|\/)(\.[^/]+|docs?|templates?)\//g, ''));

export const isVersionFile = (path: string): boolean => /^_*version_*\./i.test(nameOf(path));

export const isServiceWorker = (path: string): boolean => /(^|[/._-])(sw|service[-_.]?worker)\.[cm]?[jt]s$/i.test(path);

export const isLockFile = (path: string): boolean => LOCK_FILE.test(nameOf(path));

export const isData = (path: string): boolean => DATA.test(path);

export const depthOf = (path: string): number => path.split('/').length - 1;

/** A file's extension with its dot, or an empty text. For `a.user.js` it is `.user.js`. */
export const extensionOf = (path: string): string => /(?<=[^/])(\.user|\.meta)?\.\w+$/.exec(path)?.[0] ?? '';

/** The glob that matches a path and nothing else. */
export const asGlob = (path: string): string => (/[*?[{]|^!/.test(path) ? path.replace(/[*?[\]{}!]/g, '\\$&') : path);

/** The glob for the files of the same types as some files, such as `*.{css,js}`. */
export function globOfTypes(paths: string[]): string {
  const types = [...new Set(paths.map((path) => extensionOf(path).slice(1)))].sort();
  return `*.${types.length > 1 ? `{${types.join(',')}}` : types[0]}`;
}

/** Tests a path as a rule's list of globs would. */
export function matcher(globs: string[]): PathTest {
  const set = new PathSet(globs, 0);
  return (path) => set.has('', path);
}

/** A path inside a folder, as seen from that folder. */
export const pathFrom = (folder: string, path: string): string => path.slice(folder ? folder.length + 1 : 0);

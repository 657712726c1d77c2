// What a file's path says about it.
import { nameOf } from '../core/glob.ts';

const OTHERS_CODE =
  /(^|\/)(node_modules|bower_components|vendor(ed)?|_vendor|third[-_]?party|3rd[-_]?party|extern(al)?|deps|Pods|Carthage)\//i;
const NOT_SHIPPED =
  /(^|\/)(tests?|__tests__|test[-_]?data|_*fixtures?_*|e2e|spec|_?examples?|samples?|demos?|templates?|playgrounds?|bench(es|marks?)?|fuzz|docs?|\.[^/]+|[^/]*\{\{[^/]*)\//i;
const CHANGELOG = /(^|\/)(change[-_]?logs?|changes|news|history|release[-_]?notes|whats[-_]?new)([-_./]|$)/i;
const PROSE = /(^|\/)[^.]+$|\.(md|markdown|rst|txt|adoc|html?|org|rdoc|textile|ya?ml|json|xml)$/i;
const LOCK_FILE = /[.-]lock(\.\w+|b)?$|^npm-shrinkwrap\.json$|^go\.sum$|^Package\.resolved$/i;
const DATA =
  /\.(png|jpe?g|gif|ico|icns|webp|svg|pdf|[ot]tf|woff2?|mp[34]|zip|t?gz|jar|map|min\.\w+|pot?|[ct]sv|snap|ipynb)$/i;

export const isVendored = (path: string): boolean => OTHERS_CODE.test(path);

/** Vendored code, examples, fixtures, templates and the like. A version there is not the project's own. */
export const isNotShipped = (path: string): boolean => isVendored(path) || NOT_SHIPPED.test(path);

export const isChangelog = (path: string): boolean => CHANGELOG.test(path) && PROSE.test(path);

export const isLockFile = (path: string): boolean => LOCK_FILE.test(nameOf(path));

export const isData = (path: string): boolean => DATA.test(path);

export const depthOf = (path: string): number => path.split('/').length - 1;

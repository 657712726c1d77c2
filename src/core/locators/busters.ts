// Finds cache-busters: the number in an address such as `css/site.css?v=3`, and the path before it.
import type { Hit } from './types.ts';

interface Buster extends Hit {
  refersTo: string;
  hasHost: boolean;
}

/** Matches the parameter and its number. It skips hashes such as `3f2a` and dates such as `2024-01-31`. */
const PARAMETER = /(?:\?|&|&amp;|&#0?38;)(?:v|ver|version|rev)=(\d+(?:\.\d+)*)(?!\w|[.-]\w)/g;
const MAX_ADDRESS = 2048;
/** A character that comes before an address in markup, code or CSS, or that ends a template variable inside one. */
const DELIMITER = /[\s"'`()<>{}[\]]/;

/** The start of the address that ends at `end`. It scans backwards, because a pattern is slow on minified code. */
function startOfAddress(text: string, end: number): number {
  let start = end;
  while (start > Math.max(0, end - MAX_ADDRESS) && !DELIMITER.test(text[start - 1])) start--;
  return start;
}

/** In `"my logo.png?v=1"`, the words between the quote and the address may be part of the file's name. */
function wordsBefore(text: string, start: number): string {
  if (text[start - 1] !== ' ') return '';
  return /["'`]([^\n"'`()<>{}[\]=,?;]+)$/.exec(text.slice(Math.max(0, start - 200), start))?.[1] ?? '';
}

/** In `{% static 'app.js' %}?v=1` and `{{ asset("app.js") }}?v=1`, the file is named inside the template's tag. */
function nameInTag(text: string, end: number): string {
  const tag =
    /(?:\{[{%]?|<[?%])([^{}<>\n]*)(?:[}%]?\}|[?%]>)$/.exec(text.slice(Math.max(0, end - 200), end))?.[1] ?? '';
  return [...tag.matchAll(/(["'])(.*?)\1/g)].findLast(([, , name]) => /\.\w+$/.test(name))?.[2] ?? '';
}

export function findBusters(text: string): Buster[] {
  return [...text.matchAll(PARAMETER)].flatMap(({ 0: whole, 1: value, index }) => {
    const start = startOfAddress(text, index);
    // JSON may write a slash as `\/`.
    const address = text.slice(start, index + 1).replaceAll('\\/', '/');
    const query = address.lastIndexOf('?');
    if (query < 0) return [];
    // What precedes `=` or `,` is an attribute without quotes, or the address before this one in a list.
    const before = address.slice(0, query).replace(/^&(?:quot|apos|#0?3[49]|#x2[27]);/, '') || nameInTag(text, start);
    const path = before.slice(Math.max(before.lastIndexOf('='), before.lastIndexOf(',')) + 1);
    const refersTo = path === before ? wordsBefore(text, start) + path : path;
    const hasHost = /(?:^|[:=,])\/\//.test(wordsBefore(text, start) + before);
    return { start: index + whole.length - value.length, value, refersTo, hasHost };
  });
}

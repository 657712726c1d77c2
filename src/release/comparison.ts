// A link, on GitHub or a similar site, to the changes between the last release and the tip of a branch.

export interface Comparison {
  /** The tag or commit at which it begins. */
  from: string;
  /** Whether it ends at HEAD or at a branch with a usual name. */
  endsAtTip: boolean;
  /** The link from a new tag to the branch. */
  since(tag: string): string;
  /** The link from the last release to a new tag. */
  until(tag: string): string;
}

/** Each has five groups: the text before, one ref, the text between, the other ref, and the rest. */
const FORMS = [
  // GitHub, GitLab and Gitea name the older ref first, and Bitbucket the newer one.
  /^(.*\/compare\/)([^?#]+?)(\.{2,3}|%0D)([^?#]+)(.*)$/i,
  // GitLab, Bitbucket Data Center and Azure DevOps have the refs in a query.
  /^(.*compare\b[^?]*\?(?:.*&)?(?:from|to|(?:source|target)Branch|(?:base|target)Version)=)([^&#]+)(&(?:.*&)?(?:from|to|(?:source|target)Branch|(?:base|target)Version)=)([^&#]+)(.*)$/i,
];
const TIP = /^(?:GB|refs(?:\/|%2F)heads(?:\/|%2F))?(?:HEAD|main|master|develop|trunk)$/;
const VERSION = /\d\.\d+(?!\.x|\d)|^v?\d+$/;
const TAG_PREFIX = /^(?:GT|refs(?:\/|%2F)tags(?:\/|%2F))/;

/** Undefined if the address is not such a link, or if it is not clear which of its refs is the release. */
export function parseComparison(url: string): Comparison | undefined {
  const [, before, first, between, second, after] = FORMS.map((form) => form.exec(url)).find(Boolean) ?? [];
  if (!before) return undefined;
  const tips = [(ref: string): boolean => TIP.test(ref), (ref: string): boolean => !VERSION.test(ref)];
  const isTip = tips.find((test) => test(first) !== test(second));
  if (!isTip) return undefined;
  const [from, tip] = isTip(first) ? [second, first] : [first, second];
  const link = (older: string, newer: string): string =>
    before + (isTip(first) ? newer + between + older : older + between + newer) + after;
  // Azure DevOps marks a tag with GT.
  const prefix = TAG_PREFIX.exec(from)?.[0] ?? (before.endsWith('Version=') ? 'GT' : '');
  const refOf = (tag: string): string => prefix + encodeURI(tag).replace(/[#&+()]/g, percentEncoded);
  return {
    from,
    endsAtTip: TIP.test(tip),
    since: (tag) => link(refOf(tag), tip),
    until: (tag) => link(from, refOf(tag)),
  };
}

const percentEncoded = (char: string): string => `%${char.charCodeAt(0).toString(16).toUpperCase()}`;

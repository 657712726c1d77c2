// The places that go with a version: its copies in any spelling, and the counters that step along with it.
import type { Span } from '../core/text/align.ts';
import type { TextFile } from '../core/text/encoding.ts';
import type { ProjectFiles } from './files.ts';
import { type Conduct, conductOf, type Move } from './past/conduct.ts';
import type { Past } from './past/past.ts';
import type { Release } from './past/releases.ts';
import { isChangelog, isLockFile } from './paths.ts';
import { placesAt } from './places/locate-span.ts';
import { countOf, covers, isCounter, lineAt, type Place, presetPlaces } from './places/place.ts';
import { captureFor, DERIVED, integersIn, isSameVersion, type Spelling, WHOLE } from './places/spellings.ts';
import type { Choice, LeftOut } from './proposal.ts';
import type { Claim } from './tools/tool.ts';

export interface Inquiry {
  version: string;
  releases: Release[];
  files: ProjectFiles;
  past: Past;
  /** The manifests that belong to it if they hold the version, unless history says otherwise. */
  manifests: Place[];
  claims: Claim[];
}

export interface Companions {
  copies: Choice[];
  counters: (Choice & { step: number })[];
  leftOut: LeftOut[];
}

const MAX_FILES = 400;
const MAX_SPANS = 60;
/** Such a line says when something happened, and is right as it stands. */
const ABOUT_THE_PAST =
  /(\bsince|deprecated|version(added|changed)|\b(added|new|removed|fixed) in|\bas of)\W+(version\W+)?v?$/i;
const COUNTER_NAME = /version|build[_ -]?(n(um(ber)?|o)\b|code|id\b)|\bbuild\W*[=:]|revision/i;

const times = ({ moves }: Conduct): string =>
  moves
    .map(({ release }) => release.to)
    .reverse()
    .join(', ');

const valuesOf = ({ hits }: Move['before']): string[] => hits.map(({ value }) => value);

class FileInquiry {
  readonly found: Companions = { copies: [], counters: [], leftOut: [] };
  readonly #file: TextFile;
  readonly #inquiry: Inquiry;

  constructor(file: TextFile, inquiry: Inquiry) {
    this.#file = file;
    this.#inquiry = inquiry;
  }

  async run(): Promise<Companions> {
    const presets = await presetPlaces(this.#file);
    for (const place of presets) await this.#tryPreset(place);
    for (const spelling of [WHOLE, ...DERIVED]) await this.#trySpelling(spelling);
    await this.#completeParts();
    for (const place of presets.filter(isCounter)) await this.#tryCounter(place);
    if (!isLockFile(this.#file.path)) await this.#tryOtherCounters();
    return this.found;
  }

  #isTaken(span: Span): boolean {
    return [...this.found.copies, ...this.found.counters].some(({ place }) => covers(place, span));
  }

  /** The releases that can tell: a patch says nothing about a copy of the major number. */
  #releasesFor(spelling: Spelling): Release[] {
    return this.#inquiry.releases.filter(({ from, to }) => !spelling.isSameFor(from, to));
  }

  #conductOf(place: Place, spelling: Spelling): Promise<Conduct> {
    const isMove = ({ release, before, after }: Move): boolean =>
      valuesOf(after).every((value) => spelling.holds(value, release.to)) &&
      !valuesOf(before).some((value) => spelling.holds(value, release.to));
    return conductOf(place, this.#releasesFor(spelling), this.#inquiry.past, isMove);
  }

  async #tryPreset(place: Place): Promise<void> {
    const { version, manifests, claims } = this.#inquiry;
    if (!place.hits.every(({ value }) => WHOLE.holds(value, version))) return;
    const conduct = await this.#conductOf(place, WHOLE);
    const isManifest = manifests.some((manifest) => manifest.path === place.path && covers(manifest, place.hits[0]));
    const claim = claims.find((one) => one.path === place.path && one.covers(place.hits[0]));
    const why =
      conduct.verdict === 'moved'
        ? `moved with the version to ${times(conduct)}`
        : conduct.verdict !== 'unseen'
          ? undefined
          : claim
            ? `${claim.by} lists it`
            : isManifest
              ? 'a manifest with the same version'
              : undefined;
    if (why) this.found.copies.push({ place, why, hasMoved: conduct.verdict === 'moved' });
  }

  /** The spans on lines that a release wrote. No other can have moved in it. */
  async #writtenIn(release: Release | undefined, spans: () => Span[]): Promise<Span[]> {
    const { path, text } = this.#file;
    const { past } = this.#inquiry;
    if (!release || !(await past.modifiedBy(release.commit)).includes(path)) return [];
    const before = (await past.fileAt(`${release.commit}^`, path))?.text;
    if (before === undefined) return [];
    return spans()
      .slice(0, MAX_SPANS * 10)
      .filter(({ start }) => {
        const line = lineAt(text, start).value;
        return countOf(text, line) > countOf(before, line);
      });
  }

  async #trySpelling(spelling: Spelling): Promise<void> {
    const { path, text } = this.#file;
    const { version } = this.#inquiry;
    const claims = this.#inquiry.claims.filter((claim) => claim.path === path && claim.to === spelling.to);
    const spans = (): Span[] => spelling.spansIn(text, version);
    const written = await this.#writtenIn(this.#releasesFor(spelling)[0], spans);
    const claimed = claims.length ? spans().filter((span) => claims.some((claim) => claim.covers(span))) : [];
    for (const span of [...claimed, ...written].slice(0, MAX_SPANS)) {
      if (this.#isTaken(span)) continue;
      const claim = claims.find((one) => one.covers(span));
      if (!claim && ABOUT_THE_PAST.test(text.slice(Math.max(0, span.start - 40), span.start))) continue;
      await this.#trySpan(span, spelling, claim);
    }
  }

  async #trySpan(span: Span, spelling: Spelling, claim?: Claim): Promise<void> {
    const verdicts: Conduct['verdict'][] = [];
    for await (const place of placesAt(this.#file, span, captureFor(span, spelling), claim?.locating)) {
      if (place.hits.some((hit) => this.#isTaken(hit))) continue;
      const conduct = await this.#conductOf(place, spelling);
      const isListed = claim && place.hits.every((hit) => claim.covers(hit));
      verdicts.push(conduct.verdict);
      if (conduct.verdict !== 'moved' && !(isListed && conduct.verdict !== 'stayed')) continue;
      const reasons = [
        claim && `${claim.by} lists it`,
        conduct.moves.length && `moved with the version to ${times(conduct)}`,
      ];
      this.found.copies.push({
        place,
        to: spelling.to,
        why: reasons.filter(Boolean).join('; '),
        hasMoved: conduct.verdict === 'moved',
      });
      return;
    }
    const why = verdicts.includes('mixed')
      ? 'other numbers on its line, such as a date or a checksum, change with the version'
      : claim && !verdicts.length
        ? `${claim.by} lists it, but no pattern tells it from the other numbers there`
        : undefined;
    if (why) this.found.leftOut.push({ path: this.#file.path, why });
  }

  /** With `MINOR = 4` goes `MAJOR = 1`, though it may never have moved. Without it, 2.0.0 would be written as 1.0.0. */
  async #completeParts(): Promise<void> {
    const { text } = this.#file;
    const parts = DERIVED.filter(({ partName }) => partName);
    const shapeOf = ({ start }: Span, { partName }: Spelling): string =>
      lineAt(text, start)
        .value.replace(new RegExp(partName ?? '', 'gi'), '')
        .replace(/(\/\/|\/\*|\s#).*|[\d\s,;]+/g, '');
    const shapes = parts.flatMap((part) =>
      this.found.copies.filter(({ to }) => to === part.to).map(({ place }) => shapeOf(place.hits[0], part)),
    );
    for (const part of shapes.length ? parts : []) {
      for (const span of part.spansIn(text, this.#inquiry.version)) {
        if (this.#isTaken(span) || !shapes.includes(shapeOf(span, part))) continue;
        const { value: place } = await placesAt(this.#file, span, part.capture).next();
        if (place)
          this.found.copies.push({ place, to: part.to, why: 'the other parts of the version stand beside it' });
      }
    }
  }

  async #tryCounter(place: Place): Promise<boolean> {
    if (place.hits.some((hit) => this.#isTaken(hit))) return false;
    const stepsOf = ({ before, after }: Move): number[] =>
      before.hits.length === after.hits.length
        ? after.hits.map(({ value }, at) => Number(value) - Number(before.hits[at].value))
        : [0];
    const { releases, past } = this.#inquiry;
    const conduct = await conductOf(place, releases, past, (move) => stepsOf(move).every((step) => step > 0));
    if (conduct.verdict !== 'moved') return false;
    const steps = conduct.moves.flatMap(stepsOf);
    const isKnown = Boolean(place.search.preset);
    // One rise of a number that no preset knows may be chance.
    if (!isKnown && conduct.moves.length < 2) return false;
    const step =
      steps.every((one) => one === steps[0]) && (conduct.moves.length > 1 || steps[0] === 1)
        ? steps[0]
        : isKnown && steps.includes(1)
          ? 1
          : undefined;
    if (step)
      this.found.counters.push({ place, step, why: `a counter that went up with the version to ${times(conduct)}` });
    else
      this.found.leftOut.push({ path: place.path, why: `${place.value} rises with the version, but by no fixed step` });
    return true;
  }

  async #tryOtherCounters(): Promise<void> {
    const spans = await this.#writtenIn(this.#inquiry.releases[0], () => integersIn(this.#file.text, COUNTER_NAME));
    for (const span of spans.slice(0, MAX_SPANS)) {
      if (this.#isTaken(span)) continue;
      for await (const place of placesAt(this.#file, span, String.raw`(\d+)`)) if (await this.#tryCounter(place)) break;
    }
  }
}

export async function findCompanions(inquiry: Inquiry): Promise<Companions> {
  const { version, releases, files, past, manifests, claims } = inquiry;
  const modified = await Promise.all(releases.map(({ commit }) => past.modifiedBy(commit)));
  const counts = new Map<string, number>();
  for (const path of modified.flat()) counts.set(path, (counts.get(path) ?? 0) + 1);
  const touched = [...counts.keys()].sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0)).slice(0, MAX_FILES);
  const alike = manifests.filter(({ value }) => isSameVersion(value, version));
  const paths = new Set([...[...alike, ...claims].map(({ path }) => path), ...touched]);
  const found = await Promise.all(
    [...paths].flatMap((path) => {
      const file = isChangelog(path) ? undefined : files.read(path);
      return file ? new FileInquiry(file, inquiry).run() : [];
    }),
  );
  return {
    copies: found.flatMap(({ copies }) => copies),
    counters: found.flatMap(({ counters }) => counters),
    leftOut: found.flatMap(({ leftOut }) => leftOut),
  };
}

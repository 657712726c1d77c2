// Looks up the requirements on a package. A workspace is indexed once, so moving all its packages takes linear time.
import { unlessFault } from '../basics/errors.ts';
import type { NamedText } from '../basics/position.ts';
import { groupBy, remembering } from '../basics/remember.ts';
import { tryReadText } from '../paths/snapshot.ts';
import type { Files, Home, Requirement, RequiringFile, Tie, Workspace } from './workspace.ts';

/** A file that requires a package. */
export interface Mention {
  id: string;
  path: string;
  holder: RequiringFile;
}

export interface WorkspaceIndex {
  /** The files that require the packages whose version is at a place. */
  mentionsOf(path: string, start: number): Mention[];
  homeOf(id: string): Home | undefined;
  /** The ties between the version at a place and another version, each with the home of that other version. */
  tiesOf(path: string, start: number): (Tie & { other: Home })[];
}

/** A file's requirements, by package and by place. Packages share a place through a Maven property or a YAML anchor. */
export const requirementsIn: (
  holder: RequiringFile,
) => (file: NamedText) => { byId: Map<string, Requirement[]>; byStart: Map<number, Requirement[]> } = remembering(
  (holder: RequiringFile) =>
    remembering((file: NamedText) => {
      const distinct = [...new Map(holder.requirements(file).map((one) => [`${one.start} ${one.id}`, one])).values()];
      const following = distinct.filter(({ isHome }) => !isHome);
      return { byId: groupBy(following, ({ id }) => id), byStart: groupBy(distinct, ({ start }) => start) };
    }),
);

export const indexOf: (files: Files) => (workspace: Workspace) => Promise<WorkspaceIndex> = remembering(
  (files: Files) =>
    remembering(async ({ homes, holders, ties = [] }: Workspace): Promise<WorkspaceIndex> => {
      const texts = await Promise.all([...holders.keys()].map((path) => tryReadText(files, path)));
      const mentions = [...holders].flatMap(([path, holder], at) => {
        const file = texts[at];
        const ids = file && unlessFault(() => [...requirementsIn(holder)(file).byId.keys()]);
        return (ids ?? []).map((id) => ({ id, path, holder }));
      });
      const [byId, homesIn, homeById] = [
        groupBy(mentions, ({ id }) => id),
        groupBy(homes, ([, { path }]) => path),
        new Map(homes),
      ];
      const ends = ties.flatMap((tie) => {
        const [a, b] = [homeById.get(tie.id), homeById.get(tie.follows)];
        const areApart = a && b && (a.path !== b.path || a.hit?.start !== b.hit?.start);
        return areApart ? [a, b].map((own) => ({ ...tie, own, other: own === a ? b : a })) : [];
      });
      const tiesIn = groupBy(ends, ({ own }) => own.path);
      return {
        tiesOf: (path, start) => (tiesIn.get(path) ?? []).filter(({ own }) => (own.hit?.start ?? start) === start),
        mentionsOf: (path, start) =>
          (homesIn.get(path) ?? []).flatMap(([id, { hit }]) => ((hit?.start ?? start) === start && byId.get(id)) || []),
        homeOf: (id) => homeById.get(id),
      };
    }),
);

// Looks up the requirements on a package. A workspace is indexed once, so moving all its packages takes linear time.
import { unlessFault } from '../basics/errors.ts';
import type { NamedText } from '../basics/position.ts';
import { groupBy, remembering } from '../basics/remember.ts';
import { tryReadText } from '../paths/snapshot.ts';
import type { Files, Home, Requirement, RequiringFile, Workspace } from './workspace.ts';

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
}

/** A file's requirements, by package and by place. Packages share a place through a Maven property or a YAML anchor. */
export const requirementsIn: (
  holder: RequiringFile,
) => (file: NamedText) => { byId: Map<string, Requirement[]>; byStart: Map<number, Requirement[]> } = remembering(
  (holder: RequiringFile) =>
    remembering((file: NamedText) => {
      const distinct = [...new Map(holder.requirements(file).map((one) => [`${one.start} ${one.id}`, one])).values()];
      return { byId: groupBy(distinct, ({ id }) => id), byStart: groupBy(distinct, ({ start }) => start) };
    }),
);

export const indexOf: (files: Files) => (workspace: Workspace) => Promise<WorkspaceIndex> = remembering(
  (files: Files) =>
    remembering(async ({ homes, holders }: Workspace): Promise<WorkspaceIndex> => {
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
      return {
        mentionsOf: (path, start) =>
          (homesIn.get(path) ?? []).flatMap(([id, { hit }]) => ((hit?.start ?? start) === start && byId.get(id)) || []),
        homeOf: (id) => homeById.get(id),
      };
    }),
);

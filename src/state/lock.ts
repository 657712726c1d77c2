// A lock that a killed process cannot leave stuck. Each process first writes a file named after itself, its claim, and
// then looks for others, so two never both get the lock. No name is used twice, so a dead process's claim can be
// removed.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NumbumpError } from '../core/basics/errors.ts';
import { sleep } from '../system/clock.ts';
import { attempt, onFile, patiently, remove, statOf } from '../system/files.ts';
import { isAlive, ownBirth, processSpace } from '../system/processes.ts';
import { makeStateFolder, type State, shareState } from './folder.ts';

export interface Claim {
  location: string;
  pid: number;
  birth: string;
}

type Kind = 'lock' | 'watcher';

const WAIT_MS = 120_000;
// A process in another container cannot be seen, so its claim counts as live for this long.
const UNSEEN_CLAIM_MS = 30_000;
let claims = 0;

export const release = ({ location }: Claim): void => remove(location);

export function liveClaims({ folder }: State, kind: Kind, except?: Claim): Claim[] {
  return (attempt(() => readdirSync(folder)) ?? []).flatMap((name) => {
    const [prefix, pid, birth, space] = name.split('-');
    const claim = { location: join(folder, name), pid: Number(pid), birth };
    if (prefix !== kind || claim.location === except?.location) return [];
    const isRecent = (): boolean => Date.now() - (statOf(claim.location)?.mtimeMs ?? 0) < UNSEEN_CLAIM_MS;
    if (claim.pid > 0 && (space === processSpace() ? isAlive(claim.pid, birth) : isRecent())) return [claim];
    release(claim);
    return [];
  });
}

/** Waits for at most `patience` milliseconds. `rival` is set if the claim failed. */
export async function claim(state: State, kind: Kind, patience: number): Promise<{ own: Claim; rival?: Claim }> {
  makeStateFolder(state);
  const birth = ownBirth();
  const own = {
    pid: process.pid,
    birth,
    location: join(state.folder, [kind, process.pid, birth, processSpace(), claims++].join('-')),
  };
  for (const deadline = Date.now() + patience; ; await sleep(5 + Math.random() * 30)) {
    onFile(state.folder, () => patiently(() => writeFileSync(own.location, '')));
    shareState(state);
    const [rival] = liveClaims(state, kind, own);
    if (rival) release(own);
    if (!rival || Date.now() >= deadline) return { own, rival };
  }
}

export async function withLock<T>(state: State, work: () => Promise<T>): Promise<T> {
  const { own, rival } = await claim(state, 'lock', WAIT_MS);
  if (rival)
    throw new NumbumpError(
      `another numbump (process ${rival.pid}) has been running here for two minutes. Wait for it, or stop it`,
    );
  try {
    return await work();
  } finally {
    shareState(state);
    release(own);
  }
}

/** A hash of numbump's code, which cli/launcher.ts sets. Undefined in the library, and under NUMBUMP_CACHE=0. */
export const cachingBuild = (): string | undefined =>
  process.env.NUMBUMP_CACHE === '0' ? undefined : (globalThis as { numbumpBuild?: string }).numbumpBuild;

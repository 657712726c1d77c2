// A package manager's lock file is full of other packages' versions and hashes, which must never be bumped.
import { nameOf } from '../paths/glob.ts';
import type { Locator } from './types.ts';

const LOCKS_BY_MANIFEST: Record<string, RegExp> = {
  'package.json': /^(package-lock\.json|npm-shrinkwrap\.json|yarn\.lock|(pnpm-lock|shrinkwrap)\.yaml|bun\.lockb?)$/,
  'deno.json': /^deno\.lock$/,
  'Cargo.toml': /^cargo\.lock$/,
  'pyproject.toml': /^((uv|poetry|pdm|pixi|requirements(-dev)?)\.lock|pylock(\..+)?\.toml)$/,
  Pipfile: /^pipfile\.lock$/,
  'environment.yml': /^conda-lock\.ya?ml$/,
  'the gemspec or version.rb': /^(gems\.locked|(.+\.)?gemfile\.lock)$/,
  'composer.json': /^composer\.lock$/,
  'mix.exs': /^mix\.lock$/,
  'rebar.config': /^rebar\.lock$/,
  'pubspec.yaml': /^pubspec\.lock$/,
  'Chart.yaml': /^chart\.lock$/,
  'go.mod': /^go(\.work)?\.sum$/,
  'the podspec or Podfile': /^podfile\.lock$/,
  'Package.swift': /^package\.resolved$/,
  Cartfile: /^cartfile\.resolved$/,
  'the .csproj file': /^(packages(\..+)?\.lock\.json|paket\.lock)$/,
  'build.gradle': /\.lockfile$/,
  DESCRIPTION: /^(renv|packrat)\.lock$/,
  'conanfile.py': /^conan\.lock$/,
  'flake.nix': /^flake\.lock$/,
  'MODULE.bazel': /^module\.bazel\.lock$/,
  'shard.yml': /^shard\.lock$/,
  'the .cabal file': /^(cabal\.project\.freeze|stack\.yaml\.lock)$/,
  'the .tf files': /^\.terraform\.lock\.hcl$/,
};

/** The name of this lock file's manifest, for a message. Undefined if it is not a lock file. */
export function manifestOfLock(path: string): string | undefined {
  const name = nameOf(path).toLowerCase();
  const known = Object.keys(LOCKS_BY_MANIFEST).find((manifest) => LOCKS_BY_MANIFEST[manifest].test(name));
  return known ?? (/\.lock$|[-.]lock\.(json|ya?ml|toml)$/.test(name) ? 'its manifest' : undefined);
}

export const lockLocator = (manifest: string): Locator => ({
  find: () => [],
  explainMiss: () => ({
    cause: `this is a lock file, which holds other packages' versions. Name ${manifest} instead`,
  }),
});

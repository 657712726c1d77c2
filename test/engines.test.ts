import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { subset } from 'semver';
import { expect, test } from 'vitest';
import { PROJECT } from './support/index.ts';

const read = (name) => JSON.parse(readFileSync(join(PROJECT, name), 'utf8'));

// An install from a git URL needs the development dependencies too.
test('every Node version that the package admits suits all of its dependencies', () => {
  const admitted = read('package.json').engines.node;
  const packages = Object.entries(read('package-lock.json').packages);
  expect(packages.filter(([, { engines }]) => !subset(admitted, engines?.node ?? '*')).map(([name]) => name)).toEqual(
    [],
  );
});

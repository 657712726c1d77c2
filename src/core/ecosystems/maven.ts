import { wholeRepositoryIf } from '../dependents/workspace.ts';
import type { Ecosystem } from './ecosystem.ts';

export const maven: Ecosystem = {
  name: 'maven',
  presets: [
    {
      files: ['pom.xml'],
      format: 'xml',
      keys: ['project.version'],
      dialect: 'maven',
      dependents: {
        manifest: 'pom.xml',
        locks: [],
        rootOf: wholeRepositoryIf(/<module>|<packaging>\s*pom\b/),
        load: () => import('../dependents/maven.ts'),
      },
      hint: "The real one is probably in the parent's pom.xml, or in a property such as the key project.properties.revision",
    },
  ],
};

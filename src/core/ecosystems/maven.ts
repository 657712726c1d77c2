import { type NumberRules, without } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

/** The order is in schemes/maven-order.ts, with its source. */
export const MAVEN: NumberRules = {
  reader: 'Maven',
  dialect: 'maven',
  form: [
    without(/[\s\\/:"<>|?*,[\]()]/, 'versions such as 1.2.3 or 1.2.3-SNAPSHOT'),
    without(/SNAPSHOT./, 'SNAPSHOT only at the end of a version'),
  ],
  preid: 'alpha',
};

export const maven: Ecosystem = {
  name: 'maven',
  presets: [
    {
      files: ['pom.xml'],
      format: 'xml',
      keys: ['project.version'],
      rules: MAVEN,
      dependents: {
        manifest: 'pom.xml',
        locks: [],
        versionKeyPrefix: 'project.properties',
        load: () => import('../dependents/maven.ts'),
      },
      hint: "The real one is probably in the parent's pom.xml, or in a property such as the key project.properties.revision",
    },
  ],
  alsoKeptIn: [
    { files: ['pom.xml'], format: 'xml', keys: ['project.properties.revision project.parent.version'], rules: MAVEN },
    { files: ['maven.config'], pattern: String.raw`-Drevision=(?<n>\S+)`, rules: MAVEN },
  ],
};

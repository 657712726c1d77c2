import { ANY_VERSION } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

/** The schema.json of the Citation File Format takes any text or number as a version. */
export const citation: Ecosystem = {
  name: 'citation',
  presets: [{ files: ['CITATION.cff'], format: 'yaml', keys: ['version'], rules: ANY_VERSION }],
};

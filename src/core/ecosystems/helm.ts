import { wholeRepositoryIf } from '../dependents/workspace.ts';
import type { Ecosystem } from './ecosystem.ts';

export const helm: Ecosystem = {
  name: 'helm',
  presets: [
    {
      files: ['Chart.yaml'],
      format: 'yaml',
      keys: ['version'],
      dialect: 'semver',
      dependents: {
        manifest: 'Chart.yaml',
        locks: ['Chart.lock'],
        rootOf: wholeRepositoryIf(/file:\/\//),
        load: () => import('../dependents/helm.ts'),
      },
    },
  ],
};

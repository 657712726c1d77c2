import { ANY_VERSION, semverFor } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

/** Source: "Charts and Versioning" in Helm's guide to charts. `appVersion` may be any text. */
const HELM = semverFor('Helm');

export const helm: Ecosystem = {
  name: 'helm',
  presets: [
    {
      files: ['Chart.yaml'],
      format: 'yaml',
      keys: ['version'],
      rules: HELM,
      dependents: {
        manifest: 'Chart.yaml',
        locks: ['Chart.lock', 'requirements.lock'],
        otherFiles: ['requirements.yaml'],
        load: () => import('../dependents/helm.ts'),
      },
    },
  ],
  alsoKeptIn: [{ files: ['Chart.yaml'], format: 'yaml', keys: ['appVersion'], rules: ANY_VERSION }],
};

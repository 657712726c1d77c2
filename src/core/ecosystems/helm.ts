import type { Ecosystem } from './ecosystem.ts';

export const helm: Ecosystem = {
  name: 'helm',
  presets: [{ files: ['Chart.yaml'], format: 'yaml', keys: ['version'], dialect: 'semver' }],
};

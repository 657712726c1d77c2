import { semverFor } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

export const deno: Ecosystem = {
  name: 'deno',
  presets: [
    {
      files: ['deno.json', 'deno.jsonc', 'jsr.json', 'jsr.jsonc'],
      format: 'json',
      keys: ['version'],
      // Source: "version" in JSR's page on package configuration.
      rules: semverFor('Deno'),
    },
  ],
  workspaces: [{ file: 'deno.json', keys: ['workspace[*]', 'workspace.members[*]'] }],
};

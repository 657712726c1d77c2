// npm run bench [PART...]
// The sandboxes have an environment of their own, without NODE_EXTRA_CA_CERTS, which slows every start of Node.
import { Sandbox } from '../support/sandbox.js';
import { commit, scale } from './commit.js';
import { documents, limit } from './documents.js';
import { files, manifest } from './files.js';
import { init } from './init.js';
import { lock, packages } from './npm.js';
import { rebase } from './rebase.js';
import { site } from './site.js';
import { saves, watch } from './watch.js';

const GROUPS = { commit, lock, rebase, packages, scale, site, manifest, files, documents, limit, watch, saves, init };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);

for (const name of chosen) {
  if (!GROUPS[name]) throw new Error(`There is no benchmark "${name}". Choose from: ${Object.keys(GROUPS).join(', ')}`);
  const boxes = [];
  console.log(name);
  try {
    await GROUPS[name](() => boxes[boxes.push(new Sandbox()) - 1]);
  } finally {
    for (const box of boxes) await box.remove();
  }
}

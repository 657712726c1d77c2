// npm run bench [commit] [files] [watch]
// The sandboxes have an environment of their own, without NODE_EXTRA_CA_CERTS, which slows every start of Node.
import { Sandbox } from '../support/sandbox.js';
import commit from './commit.js';
import files from './files.js';
import watch from './watch.js';

const GROUPS = { commit, files, watch };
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

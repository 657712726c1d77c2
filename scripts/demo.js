// Builds a scratch repository, and shows a dry run and real commits being bumped.
import { Sandbox } from '../test/support/sandbox.js';

const box = new Sandbox();

function show(command) {
  console.log(`$ ${command}`);
  const { status, stdout } = box.try('sh', ['-c', `{ ${command}; } 2>&1`]);
  console.log(stdout);
  if (status !== 0) throw new Error(`That failed with exit code ${status}.`);
}

try {
  box.writeAll({
    '.numbumprc': 'rules:\n  - name: build\n    when: "src/**"\n    files: build.json\n    key: build\n',
    'build.json': '{\n  "name": "demo",\n  "build": 41\n}\n',
    'src/app.js': 'start();\n',
    'README.md': 'A demo.\n',
  });
  box.sh('git init -q; numbump install; git add -A; git commit -qm "Start"');
  show('cat .numbumprc');
  show('echo "listen();" >> src/app.js; numbump run --dry-run');
  show('git commit -qam "Listen"');
  show('echo "More words." >> README.md; git commit -qam "Explain"');
  show('echo "stop();" >> src/app.js; git commit -qam "Stop"');
  show('echo "exit();" >> src/app.js; git commit -qa --amend --no-edit');
  show('git log --format=%s --name-only -3; cat build.json');
} finally {
  await box.remove();
}

import { expect, test } from 'vitest';
import { bumpText, sides } from '../support/index.ts';

test.each([
  [
    '«1.50→2.50» «007→008» «0x0F→0x10» app-«5→6» «-1→0» «1→2».«2→3».«3→4» é-«5→6» --«3→4» «1920→1921»x«1080→1081» ٣',
    {},
  ],
  ['(«1→-1») «-1→-3» «5→3»-«4→2» end «3.5→1.5».', { bump: '-2' }],
  ['«1→2»,«2→3»,«3→4»', {}],
  ['  «v1.9.9→v1.9.10»\r\n', {}],
  ['«1,2,3,4→1,3,0,0»', { bump: 'minor' }],
  ['a=3\nb=«3→4»\r\nb=«9→10»', { match: '^b=(\\d+)$' }],
  ['A1 B«2→3»', { match: '(?i)(b)(?P<n>\\d+)' }],
  ['x «41→42» y', { match: '[[:digit:]]+' }],
  ['«1→2» 1', { match: '\\A\\d' }],
  ['dev2«8→9»', { match: 'dev.*(\\d+)' }],
  ['x2 := "«1.2.3-rc.1→1.2.3-rc.2»" // up9\ny := 4\nz = 1, «-1→0» # up9 7\nsee up9', { marker: 'up9' }],
  [
    'app-«1.2.3→1.2.4»-linux-x64.tar.gz # up\nnode:«20.1.0→20.1.1»-alpine # up\n«1.0.0-beta.2→1.0.0» # up',
    { marker: 'up', bump: 'patch' },
  ],
  ['F=app_«1.2.3→1.2.4»_amd64 # up\nk8s «7→8» k8s x86_64 # up\nport 80 build-«41→42» # up', { marker: '# up' }],
  ['python3.11-app:«1.4.0→1.4.1» utf-8 # up\ngo«1.21.3→1.21.4» # up\n«0b11→0b100» # up', { marker: '# up' }],
  ['dl/v«3.1.0→3.2.0»/kite-«3.1.0→3.2.0».zip # up', { marker: '# up', bump: 'minor' }],
  ['Get lib@«1.2.3→1.3.0».', { match: 'lib@([\\d.]+)', bump: 'minor' }],
  ['#«1→2»#«5→7»=', { rules: '#(\\d)#\n"#" . ($1+1) . "#"\n\n#(\\d)=\n"#" . ($1+2) . "="\n' }],
  ['a«1→2» b«2→3»', { rules: 'a1\n"a2"\n(?<=b)2\n3' }],
])('%j with %j', async (template, fields) => {
  const [before, after] = sides(template);
  expect(await bumpText('a.txt', before, fields)).toBe(after);
});

test.each([
  ['v = 1.2.3', { match: 'v = (\\d+\\.\\d+)', bump: 'patch' }, /only the start of a version/],
  ['x\napp-1', { bump: '-2', all: true }, /^a\.txt:2: .*would not read back/],
  ['x\n\ntag dev29', { match: 'dev.*(\\d+)' }, /^a\.txt:3: .*part of a run of digits/],
  ['n 1', { match: 'build=(\\d+)' }, /nothing matches/],
  ['n 1', { match: '(' }, /not a valid regular expression/],
  ['n 1', { match: 'n \\K\\d' }, /\\K is not supported/],
  ['v=abc', { match: 'v=(\\w+)' }, /"abc" is not a number/],
  ['amd64 k8s // up', { marker: 'up' }, /there is no number before/],
  ['// up', { marker: 'up' }, /^a\.txt:1: there is no number before/],
  ['version 1.2.3', { bump: 'major' }, /Say where the number is/],
  ['5', { to: '$n == 1' }, /gives nothing/],
  ['no digits', {}, /no number was found/],
  [
    'n15',
    { rules: 'n(\\d+)\n"n" . ($1+1)\n5\n6' },
    /two rules change the same characters \(rules\.txt:1 and rules\.txt:3\)/,
  ],
  ['n 1', { rules: 'a\n1\nb' }, /^rules\.txt:3: .*no expression/],
  ['n 1', { key: 'n' }, /name shows its format/],
  ['n 1', { key: 'n', match: 'n' }, /both say how the number is found/],
  ['1 2 3', { max: '3' }, /is above the max/],
  [`${'a'.repeat(60)}! 1`, { match: '(a+)+b(\\d+)' }, /time limit/],
])('%j with %j is refused', async (text, fields, message) => {
  await expect(bumpText('a.txt', text, fields)).rejects.toThrow(message);
});

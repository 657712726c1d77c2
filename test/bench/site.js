// One asset of a static site changes, and a fifth of the pages refer to it.
import { repository, WARM_UPS } from './commit.js';
import { check, race, row, timed } from './measure.js';

const PARAGRAPHS = '<p>Some words that fill the page, and <a href="../index.html">a link</a>.</p>\n'.repeat(50);

function committer(box, pages) {
  for (let i = 0; i < pages; i++) {
    const head = `<link href="/site.css?v=1">\n<script src="/js/part${i % 5}.js?v=1"></script>\n`;
    box.write(`pages/d${i % 40}/p${i}.html`, `<title>Page ${i}</title>\n${head}${PARAGRAPHS}`);
  }
  const assets = ['site.css', ...[0, 1, 2, 3, 4].map((part) => `js/part${part}.js`)].map((path) => [path, '']);
  repository(box, undefined, '  - files: "**/*.{html,js,css}"\n    preset: cache-buster\n', Object.fromEntries(assets));
  let version = 1;
  return () => {
    box.edit('js/part0.js').git('add', 'js');
    const elapsed = timed(box, 'git', ['commit', '-qm', 'change']);
    const raised = box.git('grep', '-lF', `part0.js?v=${++version}"`, 'HEAD').trim().split('\n');
    check(raised.length, pages / 5, 'the pages with the new number');
    return elapsed;
  };
}

export function site(newBox) {
  const times = race({ small: committer(newBox(), 200), large: committer(newBox(), 2000) }, 9, WARM_UPS);
  row('one asset of 2000 pages, against 200', times.large, times.small, { target: 5 });
}

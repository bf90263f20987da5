// The peak memory of `galley import` on WXR files of growing size. Run `npm run build` first.
// Usage: tsx bench/import-memory.ts [MEGABYTES…]
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const GALLEY = path.resolve(import.meta.dirname, '../dist/galley.js');
const HOME = 'https://old.example.test';
const POST_BYTES = 25_000;

function post(id: number): string {
  let content = '';
  for (let line = 0; content.length < POST_BYTES; line++) {
    const words = `Sentence ${line} of the café's post ${id} goes on for a while. `.repeat(6);
    content += `<!-- wp:paragraph -->\n<p>${words}<a href="${HOME}/?p=${(line % id) + 1}">More</a></p>\n<!-- /wp:paragraph -->\n\n`;
  }
  return `<item><title>The post with the number ${id}</title><dc:creator>admin</dc:creator>
<content:encoded><![CDATA[${content}]]></content:encoded><wp:post_id>${id}</wp:post_id><wp:status>publish</wp:status>
<wp:post_date>20${10 + (id % 15)}-0${1 + (id % 9)}-01 09:30:00</wp:post_date><wp:post_name>the-post-number-${id}</wp:post_name>
<category domain="category" nicename="topic-number-${id % 200}">The topic number ${id % 200}</category></item>\n`;
}

function measure(megabytes: number, folder: string) {
  const [file, peak] = ['export.xml', 'peak'].map((name) => path.join(folder, name)) as [string, string];
  const posts = Math.ceil((megabytes * 2 ** 20) / POST_BYTES);
  writeFileSync(file, `<rss><channel><link>${HOME}</link><wp:wxr_version>1.2</wp:wxr_version>\n`);
  for (let id = 1; id <= posts; id++) appendFileSync(file, post(id));
  appendFileSync(file, '</channel></rss>\n');

  const probe = `import fs from 'node:fs'; process.on('exit', () => fs.writeFileSync(process.env.PEAK, JSON.stringify(process.resourceUsage())));`;
  const args = ['--import', `data:text/javascript,${encodeURIComponent(probe)}`, GALLEY, 'import', file, '--json'];
  const env = { ...process.env, GALLEY_DATA: path.join(folder, 'data'), PEAK: peak };
  const { counts } = JSON.parse(
    execFileSync(process.execPath, args, { env, maxBuffer: 2 ** 28, stdio: 'pipe' }).toString(),
  );
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(readFileSync(peak, 'utf8'));
  return {
    megabytes,
    items: counts.create,
    peakMegabytes: Math.round(maxRSS / 1024),
    cpuSeconds: Math.round((userCPUTime + systemCPUTime) / 1e6),
  };
}

for (const size of process.argv.length > 2 ? process.argv.slice(2) : ['50', '500']) {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'galley-bench-'));
  try {
    console.log(measure(Number(size), folder));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

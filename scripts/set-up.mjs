// Installs and builds whatever is out of date, so that `npm start`, `npm test` and `npm run demo` work in a fresh clone.
// npm itself runs it with --installed, after an install and before it packs, which is what makes an install from Git work.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';

const root = path.dirname(import.meta.dirname);

/** When a file, or the newest file in a folder, last changed. */
function changedAt(name) {
  const full = path.resolve(root, name);
  if (!existsSync(full) || path.basename(full) === 'node_modules') return 0;
  const stats = statSync(full);
  const inside = stats.isDirectory() ? readdirSync(full).map((entry) => changedAt(path.join(full, entry))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

function npm(...args) {
  const { status } = spawnSync('npm', args, {
    cwd: root,
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (
  !process.argv.includes('--installed') &&
  changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')
) {
  console.error('Installing dependencies. SQLite may have to be compiled, which takes a minute or two.');
  npm('ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error');
}
// Either half can be missing after a build that failed.
const builtAt = Math.min(changedAt('dist/galley.js'), changedAt('dist/web'));
if (builtAt < Math.max(...['apps', 'packages', 'migrations', 'package.json'].map(changedAt))) {
  npm('run', '--silent', 'build');
}

import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { startPlaygroundHost } from '../test/harness/playground-host.ts';
import type { TestSite } from '../test/harness/site.ts';
import { fillSampleSite } from './sample-site.ts';

const EXECUTABLE = path.resolve(import.meta.dirname, '../dist/galley.js');
const dataFolder = mkdtempSync(path.join(os.tmpdir(), 'galley-demo-'));
const token = randomBytes(24).toString('base64url');
const env = {
  ...process.env,
  GALLEY_DATA: dataFolder,
  GALLEY_TOKEN: token,
  GALLEY_SERVER: '',
  DATABASE_URL: '',
  GALLEY_AUTHOR: 'Demo',
  GALLEY_LOG_LEVEL: 'warn',
};
process.on('exit', () => rmSync(dataFolder, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(0));

/** Runs a command, and shows it as if it had been typed. */
function galley(args: string[], { input = '', exitCode = 0 } = {}): Promise<void> {
  console.log(`\n$ galley ${args.map((arg) => (arg.includes(' ') ? `"${arg}"` : arg)).join(' ')}`);
  return new Promise((resolve, reject) => {
    const child = execFile(process.execPath, [EXECUTABLE, ...args], { env }, (_, stdout, stderr) => {
      process.stdout.write(stdout || stderr);
      if (child.exitCode === exitCode) resolve();
      else reject(new Error(`galley ${args[0]} exited with ${child.exitCode}.`));
    });
    child.stdin?.end(input);
  });
}

function reword(site: TestSite, from: string, to: string): Promise<unknown> {
  return site.php(
    `$page = find_post('about');
    wp_update_post(wp_slash(['ID' => $page->ID, 'post_content' => str_replace($input[0], $input[1], $page->post_content)]));
    update_post_meta($page->ID, '_edit_last', get_user_by('login', 'editor')->ID);`,
    [from, to],
  );
}

async function serve(): Promise<string> {
  const service = spawn(process.execPath, [EXECUTABLE, 'serve', '--port', '0', '--json'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.on('exit', () => service.kill());
  service.on('exit', (code) => process.exit(code ?? 0));
  const [announcement] = await once(service.stdout, 'data');
  return JSON.parse(String(announcement)).url;
}

/** Where there is no desktop, the printed link is all that there is. */
function openInBrowser(link: string): void {
  const openers: Record<string, [string, ...string[]]> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [command, ...args] = openers[process.platform] ?? ['xdg-open'];
  spawn(command, [...args, link], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

const host = await startPlaygroundHost({ onProgress: console.log });
console.log('Starting two WordPress sites, and filling staging with a bakery. This takes about a minute.');
const [staging, production] = await Promise.all([host.site('staging'), host.site('production', { firstId: 500 })]);
await fillSampleSite(staging);

const zip = path.join(dataFolder, 'galley-bridge.zip');
await galley(['bridge', '--out', zip]);
for (const site of [staging, production]) {
  await site.installPlugin(readFileSync(zip));
  const options = ['--url', site.url, '--user', site.user, '--password-stdin', '--domains', 'all'];
  await galley(['site', 'add', site.name, ...options], { input: site.password });
}
await galley(['commit', 'staging', '-m', 'Launch the bakery']);
await galley(['apply', 'production', '--force', '--prune']);

console.log('\nNow the About page is edited on both sites. One deploy keeps both edits, and proves the page.');
await reword(staging, 'How we bake', 'Slow by design');
await reword(production, 'first forty loaves', 'first sixty loaves');
await galley(['deploy', 'staging', 'production', '-m', 'A new heading']);

console.log('\nThen both sites change one sentence. That deploy writes nothing, and waits for you to choose.');
await reword(staging, 'Every loaf takes two days', 'No loaf is hurried');
await reword(production, 'two days', 'three days');
await galley(['deploy', 'staging', 'production', '-m', 'Reword the About page'], { exitCode: 3 });

const url = await serve();
const signIn = `${url}/sign-in#code=${token}`;
if (process.stdout.isTTY) openInBrowser(signIn);
console.log(`
Where to look
  The deploy     ${signIn}
  Staging        ${staging.url}   (wp-admin: ${staging.user} / ${staging.adminPassword})
  Production     ${production.url}   (wp-admin: ${production.user} / ${production.adminPassword})
  The API        ${url}/api/v1/openapi.json   (Authorization: Bearer ${token})
  The files      git clone ${path.join(dataFolder, 'repos', 'default.git')}
  The CLI        GALLEY_DATA=${dataFolder} node dist/galley.js releases

Press Ctrl+C to stop. Everything is then deleted.`);

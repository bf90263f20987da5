import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };

const ROOT = join(import.meta.dirname, '../..');
const SQLITE = 'node_modules/better-sqlite3';
const folder = mkdtempSync(join(tmpdir(), 'galley-package-'));
const installed = join(folder, 'node_modules', manifest.name);
const executable = join(folder, 'node_modules/.bin/galley');
const env = { PATH: process.env.PATH, GALLEY_DATA: join(folder, 'data') };

const run = promisify(execFile);
const galley = async (...args: string[]) => (await run(executable, args, { cwd: folder, env })).stdout;

beforeAll(async () => {
  // Other tests are running dist/ meanwhile, so it must not be built again.
  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', folder], { cwd: ROOT });
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  // Compiling SQLite would take most of the time, so the same version's binary is taken from the checkout.
  const { version } = JSON.parse(readFileSync(join(ROOT, SQLITE, 'package.json'), 'utf8'));
  const flags = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
  await run('npm', ['install', ...flags, `./${tarball}`, `better-sqlite3@${version}`], { cwd: folder });
  const binary = `${SQLITE}/build/Release/better_sqlite3.node`;
  cpSync(join(ROOT, binary), join(folder, binary));
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

it('runs outside the checkout, and makes its database', async () => {
  expect((await galley('--version')).trim()).toBe(manifest.version);
  expect(JSON.parse(await galley('site', 'list', '--json'))).toEqual({ sites: [] });
});

it('has the whole bridge, the schemas and the manual, and no sources', async () => {
  await galley('bridge', '--out', 'bridge.zip');
  const plugin = readdirSync(join(ROOT, 'apps/bridge/plugin'), { recursive: true, encoding: 'utf8' });
  expect(Object.keys(unzipSync(readFileSync(join(folder, 'bridge.zip'))))).toEqual(
    expect.arrayContaining(plugin.filter((name) => name.endsWith('.php')).map((name) => `galley-bridge/${name}`)),
  );
  for (const name of ['schemas', 'docs'])
    expect(readdirSync(join(installed, name))).toEqual(readdirSync(join(ROOT, name)));
  expect(readdirSync(installed)).not.toContain('packages');
});

it('has every package that the code imports, also where it does so only on demand', async () => {
  const bundles = readdirSync(join(installed, 'dist')).filter((name) => name.endsWith('.js'));
  const code = bundles.map((name) => readFileSync(join(installed, 'dist', name), 'utf8')).join('\n');
  const imports = code.matchAll(/(?:^import (?:.* from )?|\bimport\()"([@a-z][^"]*)"/gm);
  const names = [...new Set([...imports].map(([, name]) => name))];
  expect(names).toEqual(expect.arrayContaining(['fastify', 'pg-boss', 'undici']));
  const script = names.map((name) => `import '${name}';`).join('');
  await run(process.execPath, ['--input-type=module', '--eval', script], { cwd: installed, env });
});

it('serves the API and the web UI', async () => {
  const service = spawn(executable, ['serve', '--port', '0', '--json'], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(service, 'exit');
  onTestFinished(async () => void (service.kill() && (await exited)));
  const [started] = await Promise.race([once(service.stdout, 'data'), exited]);
  const get = (path: string) => fetch(new URL(path, JSON.parse(String(started)).url));

  expect(await (await get('/health')).json()).toMatchObject({ status: 'ok' });
  expect((await (await get('/api/v1/openapi.json')).json()).paths).toHaveProperty(['/api/v1/sites']);
  const assets = (await (await get('/')).text()).match(/\/assets\/[^"]+/g) ?? [];
  expect(assets.length).toBeGreaterThan(1);
  for (const asset of assets) expect((await get(asset)).status).toBe(200);
});

import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { GalleyError } from '@galley/sync';
import type { FastifyInstance } from 'fastify';

/** The addresses that the UI draws. Any other stays a 404, so that a mistyped API route is not answered with a page. */
const VIEWS = [
  '/sign-in',
  '/setup',
  '/releases',
  '/overview',
  '/sites',
  '/conflicts',
  '/history',
  '/import',
  '/export',
  '/activity',
  '/settings',
];

const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** Frames that preview content inherit it. */
const policy = (nonce: string): string =>
  [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');

/** The UI is built into dist/web, in a checkout and in the package alike. */
function builtFolder(from = import.meta.dirname): string {
  const folder = path.join(from, 'dist', 'web');
  if (existsSync(path.join(folder, 'index.html'))) return folder;
  if (path.dirname(from) !== from) return builtFolder(path.dirname(from));
  const hint = 'Run `npm run build`. The API works without it.';
  throw new GalleyError({ code: 'web_not_built', kind: 'missing', message: 'The web UI is not built.', hint });
}

export async function addWeb(app: FastifyInstance): Promise<void> {
  // WordPress returns a new application password in the query of /setup, which must not reach a log.
  const options = { schema: { hide: true }, logLevel: 'silent' } as const;
  for (const url of ['/', ...VIEWS.flatMap((view) => [view, `${view}/*`])]) {
    app.get(url, options, async (_, reply) => {
      const page = await readFile(path.join(builtFolder(), 'index.html'), 'utf8');
      const nonce = randomBytes(16).toString('base64');
      return reply
        .type('text/html; charset=utf-8')
        .header('content-security-policy', policy(nonce))
        .header('referrer-policy', 'no-referrer')
        .send(page.replace('STYLE_NONCE', nonce));
    });
  }

  app.get<{ Params: { name: string } }>('/assets/:name', options, async ({ params: { name } }, reply) => {
    const [file, type] = [path.join(builtFolder(), 'assets', name), TYPES[path.extname(name)]];
    if (!type || !/^\w[\w.-]*$/.test(name) || !existsSync(file)) return reply.callNotFound();
    return reply
      .type(type)
      .header('cache-control', 'public, max-age=31536000, immutable')
      .send(await readFile(file));
  });
}

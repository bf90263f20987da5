import { createWriteStream, renameSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  type ErrorReport,
  type Export,
  type exportRequest,
  GalleyError,
  isFile,
  openPath,
  packTar,
  type Upload,
  Uploads,
  withExport,
} from '@galley/sync';
import type { z } from 'zod';
import * as environment from '../environment.ts';
import type { Session } from '../session.ts';
import { withoutControlCodes } from '../terminal.ts';
import type { Exported } from '../views/transfer.ts';

/** Small enough for a slow line to send within the service's limit on a request. */
const PART_BYTES = 4 * 2 ** 20;

async function send(
  server: string,
  method: string,
  route: string,
  type: string,
  body: Uint8Array | string,
): Promise<Response> {
  const token = environment.token();
  const headers = { 'content-type': type, ...(token && { authorization: `Bearer ${token}` }) };
  const response = await fetch(`${server.replace(/\/+$/, '')}/api/v1${route}`, {
    method,
    headers,
    body,
    redirect: 'manual',
  }).catch((error) => {
    const message = `The service at ${server} cannot be reached: ${(error.cause ?? error).message}.`;
    throw new GalleyError({
      code: 'server_unreachable',
      message,
      hint: 'Check --server, and that `galley serve` is running there.',
    });
  });
  if (response.ok) return response;
  const {
    code = 'not_galley',
    detail,
    hint = 'Check --server.',
    advice,
    steps,
  } = (await response.json().catch(() => ({}))) as Partial<ErrorReport> & { detail?: string };
  const message = detail ?? `${server} answered HTTP ${response.status}, and not as Galley does.`;
  throw new GalleyError({ code, kind: response.status === 400 ? 'usage' : 'failed', message, hint, advice, steps });
}

/** Makes a file or a folder an upload, and returns its ID. Without a service, it is read in place. */
export async function uploadSource(session: Session, place: string): Promise<string> {
  const { server } = session;
  if (!server) return new Uploads((await session.galley()).installation).refer(place);
  const name = path.basename(path.resolve(place));
  const source = openPath(place, name, (link) =>
    process.stderr.write(withoutControlCodes(`${link} is a symbolic link, which is not followed.\n`)),
  );
  const chunks = isFile(source)
    ? source.read()
    : packTar([...source.values()].map((file) => ({ ...file, name: `${name.replace(/^\.+/, '')}/${file.name}` })));
  const post = async (method: string, route: string, parts: Buffer[]) =>
    (await send(server, method, route, 'application/octet-stream', Buffer.concat(parts))).json() as Promise<Upload>;
  let upload = await post('POST', `/uploads?name=${encodeURIComponent(name)}`, []);
  let [parts, size]: [Buffer[], number] = [[], 0];
  const flush = async () => {
    upload = await post('PATCH', `/uploads/${upload.id}?offset=${upload.size}`, parts);
    [parts, size] = [[], 0];
  };
  for await (const chunk of chunks) {
    parts.push(chunk);
    size += chunk.length;
    if (size >= PART_BYTES) await flush();
  }
  await flush();
  return upload.id;
}

/** The file appears only once it is whole. */
export async function saveExport(
  session: Session,
  request: z.output<typeof exportRequest>,
  out: string | undefined,
): Promise<Exported> {
  const save = async ({ fileName, chunks, commit, items, warnings }: Omit<Export, 'mediaType'>): Promise<Exported> => {
    const isFolder = out === undefined || statSync(out, { throwIfNoEntry: false })?.isDirectory();
    const file = isFolder ? path.join(out ?? '.', path.basename(fileName)) : out;
    const partial = `${file}.${process.pid}.part`;
    try {
      await pipeline(chunks, createWriteStream(partial));
      renameSync(partial, file);
    } finally {
      rmSync(partial, { force: true });
    }
    return { file, commit, items, bytes: statSync(file).size, warnings };
  };
  if (!session.server) {
    const caller = { actor: environment.author(environment.userName()) };
    return withExport((await session.galley()).installation, request, caller, save);
  }
  const { repo, ...rest } = request;
  const { headers, body } = await send(
    session.server,
    'POST',
    `/repos/${repo}/exports`,
    'application/json',
    JSON.stringify(rest),
  );
  const fileName = /filename="(.+)"/.exec(headers.get('content-disposition') ?? '')?.[1] ?? 'export';
  return save({ ...JSON.parse(decodeURIComponent(headers.get('galley-export') ?? '{}')), fileName, chunks: body });
}

import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import {
  type Caller,
  csvMapping,
  exportRequest,
  type Galley,
  GalleyError,
  importResult,
  reportCsv,
  sampleCsv,
  Uploads,
  upload,
  uploadId,
  withExport,
} from '@galley/sync';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { KEEPS_TO_REACH } from './access.ts';

type CallerOf = (request: FastifyRequest) => Caller;

const CSV = 'text/csv; charset=utf-8';
const tags = ['imports'];

const asFile = (reply: FastifyReply, name: string, type: string) =>
  reply.type(type).header('content-disposition', `attachment; filename="${name}"`);

export async function addTransferRoutes(api: FastifyInstance, galley: Galley, callerOf: CallerOf): Promise<void> {
  await api.register(async (scope) => addUploads(scope, new Uploads(galley.installation), callerOf));
  addTables(api, galley, callerOf);
  addExports(api, galley, callerOf);
}

/** The body is the file itself, whatever type it claims, and goes straight to the disk. */
function addUploads(api: FastifyInstance, uploads: Uploads, callerOf: CallerOf): void {
  api.removeAllContentTypeParsers();
  api.addContentTypeParser('*', (_request, _body, done) => done(null));
  const schema = {
    tags,
    'x-role': 'editor',
    consumes: ['application/octet-stream'],
    response: { 200: upload },
  } as const;
  const bodyOf = ({ raw }: FastifyRequest) => raw.iterator({ destroyOnReturn: false });

  const named = z.strictObject({ name: z.string().regex(/^[^/\\\p{Cc}]{1,255}$/u, 'must be the name of a file') });
  api.post<{ Querystring: z.infer<typeof named> }>(
    '/uploads',
    {
      config: KEEPS_TO_REACH,
      schema: {
        ...schema,
        operationId: 'createUpload',
        summary: 'Upload a file to import, or its first part',
        querystring: named,
      },
    },
    (request) => uploads.append(uploads.create(request.query.name, callerOf(request)).id, 0, bodyOf(request)),
  );
  const [params, querystring] = [
    z.object({ id: uploadId }),
    z.strictObject({ offset: z.coerce.number().int().min(0) }),
  ];
  api.patch<{ Params: z.infer<typeof params>; Querystring: z.infer<typeof querystring> }>(
    '/uploads/:id',
    {
      config: KEEPS_TO_REACH,
      schema: {
        ...schema,
        operationId: 'extendUpload',
        summary: 'Upload the next part of a file',
        params,
        querystring,
      },
    },
    (request) =>
      uploads.append(uploads.own(request.params.id, callerOf(request)), request.query.offset, bodyOf(request)),
  );
}

function addTables(api: FastifyInstance, galley: Galley, callerOf: CallerOf): void {
  const sample = (reply: FastifyReply, wanted: unknown) =>
    asFile(reply, 'galley-sample.csv', CSV).send(sampleCsv(wanted as z.infer<typeof csvMapping>));
  const schema = { tags, 'x-role': 'viewer' } as const;
  api.get(
    '/imports/sample.csv',
    {
      config: KEEPS_TO_REACH,
      schema: {
        ...schema,
        operationId: 'getSampleCsv',
        summary: 'Download a spreadsheet to fill in',
        querystring: csvMapping.omit({ columns: true }),
      },
    },
    (request, reply) => sample(reply, request.query),
  );
  api.post(
    '/imports/sample.csv',
    {
      config: KEEPS_TO_REACH,
      schema: {
        ...schema,
        operationId: 'makeSampleCsv',
        summary: "Download a spreadsheet with a mapping's columns",
        body: csvMapping,
      },
    },
    (request, reply) => sample(reply, request.body),
  );

  const params = z.object({ id: z.coerce.number().int().min(1) });
  api.get<{ Params: z.infer<typeof params> }>(
    '/operations/:id/report.csv',
    {
      config: KEEPS_TO_REACH,
      schema: {
        ...schema,
        operationId: 'getImportReport',
        summary: 'Download what an import did with each item',
        params,
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      const { data } = importResult.safeParse((await galley.call('getOperation', { id }, callerOf(request))).result);
      if (data) return asFile(reply, `galley-import-${id}.csv`, CSV).send(reportCsv(data));
      const message = `Operation ${id} is not an import that has succeeded.`;
      throw new GalleyError({
        code: 'no_report',
        kind: 'missing',
        message,
        hint: 'GET /operations lists the imports.',
      });
    },
  );
}

/** Only a POST takes a passphrase, which must not stand in a URL. */
function addExports(api: FastifyInstance, galley: Galley, callerOf: CallerOf): void {
  const fields = exportRequest.omit({ repo: true });
  const schema = {
    tags: ['exports'],
    'x-role': 'viewer',
    params: z.object({ repo: exportRequest.shape.repo }),
  } as const;
  const handler = (request: FastifyRequest, reply: FastifyReply) => {
    const wanted = exportRequest.parse({
      ...((request.body ?? request.query) as object),
      ...(request.params as object),
    });
    return withExport(
      galley.installation,
      wanted,
      callerOf(request),
      async ({ fileName, mediaType, commit, items, warnings, chunks }) => {
        const about = {
          commit,
          items,
          warnings: warnings.slice(0, 12).map(({ paths, ...rest }) => ({ ...rest, paths: paths.slice(0, 1) })),
        };
        const stream = Readable.from(chunks);
        asFile(reply, fileName, mediaType)
          .header('galley-export', encodeURIComponent(JSON.stringify(about)))
          .send(stream);
        await finished(stream).catch(() => {});
        return reply;
      },
    );
  };
  const summary = 'Download a branch as a package, WXR or JSON';
  api.get(
    '/repos/:repo/exports',
    {
      config: KEEPS_TO_REACH,
      schema: { ...schema, operationId: 'getExport', summary, querystring: fields.omit({ passphrase: true }) },
    },
    handler,
  );
  api.post(
    '/repos/:repo/exports',
    { config: KEEPS_TO_REACH, schema: { ...schema, operationId: 'makeExport', summary, body: fields } },
    handler,
  );
}

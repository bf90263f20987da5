import { z } from 'zod';
import { userReference } from '../importer.ts';
import { type Codec, date, inSchemaOrder, link, sortedByKey } from './codec.ts';
import { exportMeta, importMeta, type MetaRow, meta } from './meta.ts';

export interface CommentRows {
  post: number;
  parent: number;
  /** The ID of the account that wrote it, if any. */
  author: number;
  name: string;
  url: string;
  date: string;
  dateGmt: string;
  approved: boolean;
  type: string;
  karma: number;
  content: string;
  meta: MetaRow[];
  /** A write leaves alone those of these three that it does not have. */
  email?: string | undefined;
  ip?: string | undefined;
  agent?: string | undefined;
}

const personal = (what: string, length: number) =>
  z.string().max(length).optional().describe(`${what}, only with "commentAddresses" in galley.json.`);

const schema = z.strictObject({
  post: link,
  parent: link.optional().describe('The comment that it answers.'),
  name: z.string().max(255).optional().describe('The name that its writer gave.'),
  author: link.optional().describe('A login, if its writer was signed in.'),
  url: z.string().optional(),
  email: personal("Its writer's e-mail address", 100),
  ip: personal("Its writer's IP address", 100),
  agent: personal("Its writer's browser", 255),
  date: date.describe("In the site's time zone."),
  dateGmt: date,
  status: z.enum(['approved', 'pending']),
  type: z.string().max(20).optional().describe('Absent for an ordinary comment.'),
  karma: z.int32().optional(),
  meta: meta.optional(),
  content: z.array(z.string()).describe('The lines of the comment.'),
});
export type Comment = z.infer<typeof schema>;

export const commentCodec: Codec<CommentRows, Comment> = {
  name: 'comment',
  schema,
  tidy: (comment) => inSchemaOrder(schema, { ...comment, meta: sortedByKey(comment.meta) }),

  export: (rows, exporter) => ({
    post: exporter.name('post', rows.post),
    parent: rows.parent ? exporter.name('comment', rows.parent) : undefined,
    name: rows.name,
    author: rows.author ? exporter.name('user', rows.author) : undefined,
    url: exporter.text(rows.url),
    email: rows.email,
    ip: rows.ip,
    agent: rows.agent,
    date: rows.date,
    dateGmt: rows.dateGmt,
    status: rows.approved ? 'approved' : 'pending',
    type: rows.type === 'comment' ? undefined : rows.type,
    karma: rows.karma,
    meta: exportMeta(rows.meta, exporter, 'commentMeta'),
    content: rows.content === '' ? [] : exporter.text(rows.content).split('\n'),
  }),

  import: (comment, importer) => ({
    post: importer.id(comment.post),
    parent: importer.id(comment.parent),
    author: importer.id(typeof comment.author === 'string' ? userReference(comment.author) : comment.author),
    name: comment.name ?? '',
    url: importer.text(comment.url ?? ''),
    email: comment.email,
    ip: comment.ip,
    agent: comment.agent,
    date: comment.date,
    dateGmt: comment.dateGmt,
    approved: comment.status === 'approved',
    type: comment.type ?? 'comment',
    karma: comment.karma ?? 0,
    content: importer.text(comment.content.join('\n')),
    meta: importMeta(comment.meta, importer),
  }),
};

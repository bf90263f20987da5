import { z } from 'zod';
import type { Exporter } from '../exporter.ts';
import { type Importer, userReference } from '../importer.ts';
import { templateSlugReferences } from '../references/core.ts';
import { idsIn } from '../references/rules.ts';
import {
  type Codec,
  date,
  exportLongText,
  importLongText,
  inSchemaOrder,
  language,
  link,
  longText,
  sortedByKey,
} from './codec.ts';
import { exportMeta, importMeta, type MetaRow, meta } from './meta.ts';

export interface PostRows {
  title: string;
  slug: string;
  status: string;
  date: string;
  dateGmt: string;
  author: number;
  parent: number;
  menuOrder: number;
  password: string;
  commentStatus: string;
  pingStatus: string;
  mimeType: string;
  excerpt: string;
  content: string;
  contentFiltered: string;
  sticky: boolean;
  /** Term IDs by taxonomy. A write leaves alone the taxonomies that it does not list. */
  terms: Record<string, number[]>;
  /** Terms that WordPress makes on demand, by name. */
  labels: { wp_theme?: string; wp_template_part_area?: string; post_format?: string };
  meta: MetaRow[];
  /** From a translation plugin. */
  language?: string | undefined;
  /** What a plugin's shortcode calls it. A number is each site's own, and a name travels. */
  publicId?: string | undefined;
}

const NO_DATE = '0000-00-00 00:00:00';
const word = z.string().max(20);

export const postFields = {
  title: z.string(),
  slug: z.string().describe('As WordPress stores it, percent-encoded. Empty for most drafts.'),
  status: word.min(1),
  date: date.describe("In the site's time zone."),
  dateGmt: date.optional().describe('Absent for a draft that has no fixed date.'),
  author: link.optional().describe('A login, or an ID that named nobody.'),
  parent: link.optional(),
  menuOrder: z.int32().optional(),
  password: z.string().max(255).optional(),
  commentStatus: word.optional(),
  pingStatus: word.optional(),
  sticky: z.boolean().optional(),
  format: z.string().optional(),
  theme: z.string().optional(),
  area: z.string().optional(),
  language,
  publicId: z
    .string()
    .regex(/^[\w-]{1,100}$/)
    .optional()
    .describe("The name that a plugin's shortcode knows it by."),
  mimeType: z.string().max(100).optional(),
  excerpt: z.string().optional(),
  terms: z.record(z.string(), z.array(link)).optional().describe('References by taxonomy.'),
  meta: meta.optional(),
  contentFiltered: longText.optional(),
  content: longText.describe('The lines of the content.'),
};

const schema = z.strictObject(postFields);
export type Post = z.infer<typeof schema>;

export function sortPost<T extends Post>(post: T): T {
  const terms = Object.entries(post.terms ?? {}).filter(([, links]) => links.length > 0);
  return {
    ...post,
    terms: sortedByKey(Object.fromEntries(terms.map(([taxonomy, links]) => [taxonomy, [...new Set(links)].sort()]))),
    meta: sortedByKey(post.meta),
  };
}

export function exportSlug(slug: string, exporter: Exporter, type: string): string {
  const ids = (type === 'wp_template' ? templateSlugReferences : []).flatMap(([pattern, to]) => {
    const prefix = pattern.exec(slug)?.[0];
    return prefix ? idsIn(slug.slice(prefix.length), prefix.length, to) : [];
  });
  return exporter.textWithIds(slug, ids);
}

function exportTerms(rows: PostRows, exporter: Exporter): Post['terms'] {
  const carried = Object.entries(rows.terms).filter(([taxonomy, ids]) => {
    if (exporter.site.carries(taxonomy)) return true;
    if (ids.length > 0 && exporter.site.entityOfType(taxonomy)) {
      exporter.notice(
        'terms_left_out',
        `Terms of ${taxonomy} stay behind until their domain, custom_taxonomy_${taxonomy}, is enabled.`,
      );
    }
    return false;
  });
  return Object.fromEntries(carried.map(([taxonomy, ids]) => [taxonomy, ids.map((id) => exporter.name('term', id))]));
}

function importTerms(post: Post, importer: Importer): PostRows['terms'] {
  const terms = new Map(Object.entries(post.terms ?? {}));
  const ids = (taxonomy: string) => (terms.get(taxonomy) ?? []).map((link) => importer.id(link)).filter(Boolean);
  return Object.fromEntries(importer.site.taxonomies.map((taxonomy) => [taxonomy, ids(taxonomy)]));
}

export const postCodec: Codec<PostRows, Post> = {
  name: 'post',
  schema,
  tidy: (post) => inSchemaOrder(schema, sortPost(post)),

  export: (rows, exporter, type) => ({
    title: exporter.text(rows.title),
    slug: exportSlug(rows.slug, exporter, type),
    status: rows.status,
    date: rows.date,
    dateGmt: rows.dateGmt === NO_DATE ? undefined : rows.dateGmt,
    author: rows.author ? exporter.name('user', rows.author) : undefined,
    parent: rows.parent ? exporter.name('post', rows.parent) : undefined,
    menuOrder: rows.menuOrder,
    password: rows.password,
    commentStatus: rows.commentStatus,
    pingStatus: rows.pingStatus,
    sticky: rows.sticky,
    format: rows.labels.post_format?.replace(/^post-format-/, ''),
    theme: rows.labels.wp_theme,
    area: rows.labels.wp_template_part_area,
    language: rows.language,
    publicId: /\D/.test(rows.publicId ?? '') ? rows.publicId : undefined,
    mimeType: rows.mimeType,
    excerpt: exporter.text(rows.excerpt),
    terms: exportTerms(rows, exporter),
    meta: exportMeta(rows.meta, exporter, 'postMeta'),
    contentFiltered: exportLongText(rows.contentFiltered, exporter),
    content: exportLongText(rows.content, exporter, exporter.site.rules.at('postContent', type)),
  }),

  import: (post, importer) => ({
    title: importer.text(post.title),
    slug: importer.text(post.slug),
    status: post.status,
    date: post.date,
    dateGmt: post.dateGmt ?? NO_DATE,
    author: importer.id(typeof post.author === 'string' ? userReference(post.author) : post.author),
    parent: importer.id(post.parent),
    menuOrder: post.menuOrder ?? 0,
    password: post.password ?? '',
    commentStatus: post.commentStatus ?? '',
    pingStatus: post.pingStatus ?? '',
    mimeType: post.mimeType ?? '',
    excerpt: importer.text(post.excerpt ?? ''),
    content: importLongText(post.content, importer),
    contentFiltered: importLongText(post.contentFiltered, importer),
    sticky: post.sticky ?? false,
    terms: importTerms(post, importer),
    labels: {
      ...(post.theme && { wp_theme: post.theme }),
      ...(post.area && { wp_template_part_area: post.area }),
      ...(post.format && { post_format: `post-format-${post.format}` }),
    },
    meta: importMeta(post.meta, importer),
    ...(post.language && { language: post.language }),
    ...(post.publicId && { publicId: post.publicId }),
  }),
};

import {
  type AttachmentRows,
  type CommentRows,
  type MenuRows,
  type MetaRow,
  type PostRows,
  type Section,
  type TermRows,
  userReference,
} from '@galley/content';
import { type ImaginedSite, sectionAt } from '../imagined-site.ts';
import { escapeHtml } from '../text/slug.ts';

const NAMESPACES = {
  excerpt: 'http://wordpress.org/export/1.2/excerpt/',
  content: 'http://purl.org/rss/1.0/modules/content/',
  dc: 'http://purl.org/dc/elements/1.1/',
  wp: 'http://wordpress.org/export/1.2/',
};

export const fitsWxr = ({ kind, type }: Section): boolean =>
  ['post', 'term', 'menu', 'comment'].includes(kind) && type !== 'wp_font_face';

const cdata = (text: string): string => `<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;
const attribute = (text: string): string => escapeHtml(text).replaceAll('"', '&quot;');

/** One element a line, as WordPress's importer needs where it falls back on regular expressions. */
const elements = (values: Record<string, string | number>, prefix = 'wp:'): string =>
  Object.entries(values)
    .map(
      ([name, value]) => `<${prefix}${name}>${typeof value === 'number' ? value : cdata(value)}</${prefix}${name}>\n`,
    )
    .join('');

const wrapped = (name: string, inner: string): string => `<${name}>\n${inner}</${name}>\n`;
const metaXml = (name: string, meta: MetaRow[]): string =>
  meta.map(([key, value]) => wrapped(name, elements({ meta_key: key, meta_value: value ?? '' }))).join('');
const mention = (taxonomy: string, slug: string, name: string): string =>
  `<category domain="${attribute(taxonomy)}" nicename="${attribute(slug)}">${cdata(name)}</category>\n`;

function termXml(reference: string, site: ImaginedSite): string {
  const { name, slug, parent, description, meta } = site.rowsOf<TermRows>(reference) as TermRows;
  const [{ type }, above, term_id] = [
    sectionAt(reference),
    site.rowsAt<TermRows>(parent)?.slug ?? '',
    site.idOf(reference),
  ];
  const [element, fields] =
    type === 'category'
      ? [
          'wp:category',
          { category_nicename: slug, category_parent: above, cat_name: name, category_description: description },
        ]
      : type === 'post_tag'
        ? ['wp:tag', { tag_slug: slug, tag_name: name, tag_description: description }]
        : [
            'wp:term',
            {
              term_taxonomy: type,
              term_slug: slug,
              term_parent: above,
              term_name: name,
              term_description: description,
            },
          ];
  return wrapped(element, elements({ term_id, ...fields } as never) + metaXml('wp:termmeta', meta));
}

function itemXml(id: number, type: string, rows: PostRows, site: ImaginedSite, more: string): string {
  const head = {
    title: rows.title,
    'dc:creator': site.loginOf(rows.author),
    'content:encoded': rows.content,
    'excerpt:encoded': rows.excerpt,
  };
  const columns = {
    ...{
      post_id: id,
      post_date: rows.date,
      post_date_gmt: rows.dateGmt,
      comment_status: rows.commentStatus,
      ping_status: rows.pingStatus,
    },
    ...{
      post_name: rows.slug,
      status: rows.status,
      post_parent: rows.parent,
      menu_order: rows.menuOrder,
      post_type: type,
    },
    ...{ post_password: rows.password, is_sticky: Number(rows.sticky) },
  };
  const guid = `<guid isPermaLink="false">${escapeHtml(site.addresses.home)}/?p=${id}</guid>\n`;
  return wrapped('item', elements(head, '') + guid + elements(columns) + metaXml('wp:postmeta', rows.meta) + more);
}

function commentXml(reference: string, site: ImaginedSite): string {
  const rows = site.rowsOf<CommentRows>(reference) as CommentRows;
  const fields = {
    ...{
      id: site.idOf(reference),
      author: rows.name,
      author_email: rows.email ?? '',
      author_url: rows.url,
      author_IP: rows.ip ?? '',
    },
    ...{ date: rows.date, date_gmt: rows.dateGmt, content: rows.content, approved: rows.approved ? '1' : '0' },
    ...{ type: rows.type, parent: rows.parent, user_id: rows.author },
  };
  return wrapped('wp:comment', elements(fields, 'wp:comment_') + metaXml('wp:commentmeta', rows.meta));
}

function postXml(reference: string, comments: string[], site: ImaginedSite): string {
  const rows = site.rowsOf<PostRows & Partial<AttachmentRows>>(reference) as PostRows & Partial<AttachmentRows>;
  const terms = Object.entries(rows.terms).flatMap(([taxonomy, ids]) =>
    ids.flatMap((id) => site.rowsAt<TermRows>(id) ?? []).map(({ slug, name }) => mention(taxonomy, slug, name)),
  );
  const labels = Object.entries(rows.labels).map(([taxonomy, name]) => mention(taxonomy, name, name));
  const path = rows.file?.path;
  if (path) rows.meta.push(['_wp_attached_file', path]);
  const url = path ? elements({ attachment_url: `${site.addresses.uploads}/${path}` }) : '';
  const more = [url, ...terms, ...labels, ...comments.map((comment) => commentXml(comment, site))].join('');
  return itemXml(site.idOf(reference), sectionAt(reference).type, rows, site, more);
}

function* menuEntriesXml(reference: string, site: ImaginedSite, date: string): Generator<string> {
  const { entries, slug, name } = site.rowsOf<MenuRows>(reference) as MenuRows;
  const idAt = (place: number) => site.idOf(`${reference}#${place}`);
  for (const [place, { parent, objectId, meta, ...text }] of entries.entries()) {
    const links: MetaRow[] = [
      ['_menu_item_object_id', String(objectId || idAt(place))],
      ['_menu_item_menu_item_parent', String(parent === null ? 0 : idAt(parent))],
    ];
    const rows = {
      ...{ ...text, slug: String(idAt(place)), date, dateGmt: date, author: 0, parent: 0, menuOrder: place + 1 },
      ...{ password: '', commentStatus: 'closed', pingStatus: 'closed', sticky: false, meta: [...meta, ...links] },
    };
    yield itemXml(idAt(place), 'nav_menu_item', rows as PostRows, site, mention('nav_menu', slug, name));
  }
}

/** WXR 1.2, as WordPress's importer reads it. `date` is that of menu entries, which have none of their own. */
export function* writeWxr(
  references: string[],
  site: ImaginedSite,
  about: { title: string; date: string },
): Generator<string> {
  const ofKind = (...kinds: string[]) => references.filter((reference) => kinds.includes(sectionAt(reference).kind));
  const logins = new Set<string>();
  const comments = new Map<unknown, string[]>();
  for (const reference of ofKind('post', 'comment')) {
    const { author, post } = site.itemAt(reference) ?? {};
    if (typeof author === 'string') logins.add(author);
    if (post) comments.set(post, [...(comments.get(post) ?? []), reference]);
  }
  // The importer makes a term's parent only if it has met it.
  const depthOf = (reference: unknown, depth = 0): number =>
    typeof reference === 'string' && depth < 100 ? depthOf(site.itemAt(reference)?.parent, depth + 1) : depth;
  const terms = ofKind('term', 'menu').map((reference) => ({ reference, depth: depthOf(reference) }));

  const home = escapeHtml(site.addresses.home);
  const namespaces = Object.entries(NAMESPACES).map(([prefix, url]) => `\n\txmlns:${prefix}="${url}"`);
  yield `<?xml version="1.0" encoding="UTF-8" ?>\n<rss version="2.0"${namespaces.join('')}\n>\n<channel>\n`;
  yield `${elements({ title: about.title }, '')}<link>${home}</link>\n<wp:wxr_version>1.2</wp:wxr_version>\n`;
  yield `<wp:base_site_url>${home}</wp:base_site_url>\n<wp:base_blog_url>${home}</wp:base_blog_url>\n`;
  for (const login of logins)
    yield wrapped(
      'wp:author',
      elements(
        { id: site.idOf(userReference(login)), login, email: '', display_name: login, first_name: '', last_name: '' },
        'wp:author_',
      ),
    );
  for (const { reference } of terms.sort((a, b) => a.depth - b.depth)) yield termXml(reference, site);
  for (const reference of ofKind('post')) yield postXml(reference, comments.get(reference) ?? [], site);
  for (const reference of ofKind('menu')) yield* menuEntriesXml(reference, site, about.date);
  yield '</channel>\n</rss>\n';
}

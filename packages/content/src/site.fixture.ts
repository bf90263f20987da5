import type { SourceSite } from './exporter.ts';
import type { TargetSite } from './importer.ts';
import { exportItem, importItem, parseItem, printItem } from './item-file.ts';
import type { PostRows } from './items/post.ts';
import { Profiles } from './profiles/profiles.ts';
import { type ReferenceRule, ReferenceRules } from './references/rules.ts';
import { AddressFinder } from './text/addresses.ts';

const REFERENCES = {
  post: {
    4: 'site-editor/navigation/main',
    5: 'pages/about',
    6: 'block-patterns/offer',
    7: 'attachments/2024/01/a-png',
    8: 'attachments/2024/01/café-jpg',
  },
  term: { 2: 'categories/news', 3: 'categories/sport', 5: 'tags/blue' },
  'table:acme_forms': { 3: 'plugins/acme/tables/acme_forms/contact' },
  user: { 1: 'admin', 2: 'ann lee' },
};

interface Place {
  home: string;
  uploads?: string;
  /** How this site's IDs differ from those in REFERENCES. */
  id?: (entity: string, id: number) => number;
  files?: Record<string, string>;
  rules?: ReferenceRule[];
}

/** A site's names and addresses, for both directions. */
export function siteAt({ home, uploads, id = (_, same) => same, files, rules = [] }: Place): SourceSite & TargetSite {
  const known = Object.entries(REFERENCES).flatMap(([entity, names]) =>
    Object.entries(names).map(([number, name]) => ({ entity, name, id: id(entity, Number(number)) })),
  );
  const paths = { [REFERENCES.post[7]]: '2024/01/a.png', [REFERENCES.post[8]]: '2024/01/café.jpg', ...files };
  const addresses = {
    home,
    uploads: uploads ?? `${home}/wp-content/uploads`,
    content: `${home}/wp-content`,
    includes: `${home}/wp-includes`,
    admin: `${home}/wp-admin`,
  };
  const taxonomies = ['category', 'post_tag'];
  return {
    addresses,
    taxonomies,
    finder: new AddressFinder(addresses),
    rules: new ReferenceRules([...rules, ...Profiles.builtIn.references]),
    nameOf: (entity, number) => known.find((one) => one.entity === entity && one.id === number)?.name,
    idOf: (name) => known.find((one) => (one.entity === 'user' ? `user:${one.name}` : one.name) === name)?.id,
    attachmentAt: (path) => Object.keys(paths).find((reference) => paths[reference] === path),
    fileOf: (reference) => paths[reference],
    entityOfType: (name) =>
      ['post', 'page', 'attachment'].includes(name) ? 'post' : taxonomies.includes(name) ? 'term' : undefined,
    carries: (taxonomy) => taxonomies.includes(taxonomy),
  };
}

export const source = siteAt({ home: 'https://stg.test' });

/** Posts have ten times the source's ID, terms a hundred times and users a thousand times. */
export const target = siteAt({
  home: 'https://example.org/blog',
  id: (entity, id) => id * (entity === 'post' ? 10 : entity === 'term' ? 100 : 1000),
});

export function postRows(fields: Partial<PostRows> = {}): PostRows {
  return {
    title: 'Title',
    slug: 'title',
    status: 'publish',
    date: '2024-03-01 09:30:00',
    dateGmt: '2024-03-01 09:30:00',
    author: 0,
    parent: 0,
    menuOrder: 0,
    password: '',
    commentStatus: 'open',
    pingStatus: 'open',
    mimeType: '',
    excerpt: '',
    content: '',
    contentFiltered: '',
    sticky: false,
    terms: { category: [], post_tag: [] },
    labels: {},
    meta: [],
    ...fields,
  };
}

/** Takes rows through their file to another site. */
export function move<Rows>(rows: Rows, { from = source, to = target, reference = 'pages/title' } = {}) {
  const { item, exporter } = exportItem(reference, rows, from);
  const file = printItem(reference, item);
  const { rows: arrived, importer } = importItem(reference, parseItem(reference, Buffer.from(file)), to);
  return { file, rows: arrived as Rows, notices: exporter.notices.map(({ code }) => code), exporter, importer };
}

import { z } from 'zod';
import type { Exporter } from '../exporter.ts';
import type { Importer } from '../importer.ts';
import { serialize, toPairs, unserialize } from '../php/serialized.ts';
import { link } from './codec.ts';
import { exportMeta, importMeta, type MetaRow, meta } from './meta.ts';

export interface MenuEntryRows {
  /** The place of its parent in the menu's list. -1 if that parent is not in the menu. */
  parent: number | null;
  /** Zero for a link that points to no post or term. */
  objectId: number;
  title: string;
  content: string;
  excerpt: string;
  status: string;
  meta: MetaRow[];
}

const optionalText = z.string().optional();

export const menuEntry = z.strictObject({
  title: optionalText.describe('Absent when the entry shows the title of what it points to.'),
  type: z.string().describe('post_type, taxonomy, post_type_archive or custom.'),
  object: optionalText.describe('The post type or taxonomy.'),
  to: link.optional(),
  url: optionalText,
  target: optionalText,
  classes: optionalText,
  xfn: optionalText,
  tooltip: optionalText,
  description: optionalText,
  status: z.string().max(20).optional().describe('Absent when published.'),
  position: z.int().positive().optional().describe("Only where WordPress's order is not the order of the tree."),
  meta: meta.optional(),
  get children(): z.ZodOptional<z.ZodArray<z.ZodType<MenuEntry>>> {
    return z.array(menuEntry).optional();
  },
});

export type MenuEntry = {
  title?: string | undefined;
  type: string;
  object?: string | undefined;
  to?: string | number | undefined;
  url?: string | undefined;
  target?: string | undefined;
  classes?: string | undefined;
  xfn?: string | undefined;
  tooltip?: string | undefined;
  description?: string | undefined;
  status?: string | undefined;
  position?: number | undefined;
  meta?: z.infer<typeof meta> | undefined;
  children?: MenuEntry[] | undefined;
};

const FIELDS_IN_META = ['type', 'object', 'url', 'target', 'classes', 'xfn'] as const;
const metaKey = (field: string): string => `_menu_item_${field}`;

/** WordPress stores a space where an entry would otherwise have no text at all. */
const blankDescription = (title: string | undefined): string => (title ? '' : ' ');

export function exportMenuEntry(rows: MenuEntryRows, exporter: Exporter): MenuEntry {
  const field = (name: string): string => rows.meta.find(([key]) => key === metaKey(name))?.[1] ?? '';
  const classes = toPairs(unserialize(field('classes'))?.value ?? null)?.map(([, name]) => name) ?? [field('classes')];
  const others = rows.meta.filter(([key]) => !FIELDS_IN_META.some((name) => key === metaKey(name)));
  return {
    title: exporter.text(rows.title),
    type: field('type'),
    object: field('object'),
    to: rows.objectId ? exporter.name(field('type') === 'taxonomy' ? 'term' : 'post', rows.objectId) : undefined,
    url: exporter.text(field('url')),
    target: field('target'),
    classes: exporter.text(classes.filter(Boolean).join(' ')),
    xfn: field('xfn'),
    tooltip: exporter.text(rows.excerpt),
    description: rows.content === blankDescription(rows.title) ? undefined : exporter.text(rows.content),
    status: rows.status === 'publish' ? undefined : rows.status,
    meta: exportMeta(others, exporter, 'postMeta'),
  };
}

export function importMenuEntry(entry: MenuEntry, parent: number | null, importer: Importer): MenuEntryRows {
  const fields = {
    ...entry,
    url: importer.text(entry.url ?? ''),
    classes: serialize(importer.text(entry.classes ?? '').split(' ')),
  };
  return {
    parent,
    objectId: importer.id(entry.to),
    title: importer.text(entry.title ?? ''),
    content: importer.text(entry.description ?? blankDescription(entry.title)),
    excerpt: importer.text(entry.tooltip ?? ''),
    status: entry.status ?? 'publish',
    meta: [
      ...FIELDS_IN_META.map((name): MetaRow => [metaKey(name), fields[name] ?? '']),
      ...importMeta(entry.meta, importer),
    ],
  };
}

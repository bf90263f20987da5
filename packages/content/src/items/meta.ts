import { z } from 'zod';
import type { Exporter } from '../exporter.ts';
import type { Importer } from '../importer.ts';
import { exportColumn, importColumn } from '../php/column.ts';
import { unwrap, type Value } from '../php/serialized.ts';
import { value } from './codec.ts';

export type MetaRow = [key: string, value: string | null];

/** Keys that WordPress keeps for itself on each site. They are neither exported nor touched. A final `*` is any ending. */
export const VOLATILE_META = [
  '_edit_lock',
  '_edit_last',
  '_pingme',
  '_encloseme',
  '_trackbackme',
  '_wp_old_slug',
  '_wp_old_date',
  '_wp_desired_post_slug',
  '_wp_trash_meta_*',
  '_oembed_*',
  '_wp_attached_file',
  '_wp_attachment_metadata',
  '_wp_attachment_backup_sizes',
  '_menu_item_orphaned',
  '_wp_font_face_file',
  '_galley_*',
];

const isVolatile = (key: string): boolean =>
  VOLATILE_META.some((name) => (name.endsWith('*') ? key.startsWith(name.slice(0, -1)) : key === name));

export const meta = z
  .record(z.string().max(255), value)
  .describe('Meta by key. A key with several rows holds {"$rows": [...]}.');

export function exportMeta(
  rows: MetaRow[],
  exporter: Exporter,
  place: 'postMeta' | 'termMeta' | 'commentMeta',
): Record<string, Value> {
  const byKey = new Map<string, Value[]>();
  const fieldKeys = new Map(rows.filter(([key, raw]) => key.startsWith('_') && raw?.startsWith('field_')));
  for (const [key, raw] of rows) {
    if (isVolatile(key)) continue;
    const field = fieldKeys.get(`_${key}`);
    const targets = [...exporter.site.rules.at(place, key), ...exporter.targetsOfField(field)];
    const exported = exportColumn(raw, exporter, targets);
    const values = byKey.get(key);
    if (values) values.push(exported);
    else byKey.set(key, [exported]);
  }
  return Object.fromEntries([...byKey].map(([key, all]) => [key, all.length > 1 ? { $rows: all } : (all[0] ?? null)]));
}

export function importMeta(meta: Record<string, Value> | undefined, importer: Importer): MetaRow[] {
  return Object.entries(meta ?? {}).flatMap(([key, entry]) => {
    const [tag, rows] = unwrap(entry) ?? [];
    const values = tag === '$rows' && Array.isArray(rows) ? rows : [entry];
    return isVolatile(key) ? [] : values.map((value): MetaRow => [key, importColumn(value, importer)]);
  });
}

import type { MenuEntryRows, MetaRow } from '@galley/content';
import type { DumpedPost } from './dump.ts';

const OBJECT = '_menu_item_object_id';
const PARENT = '_menu_item_menu_item_parent';

/** Gathers the posts that are entries of menus. */
export class MenuEntries {
  readonly #byMenu = new Map<string, DumpedPost[]>();

  add(menu: string, post: DumpedPost): void {
    const posts = this.#byMenu.get(menu) ?? [];
    this.#byMenu.set(menu, posts);
    if (post.id === undefined || !posts.some(({ id }) => id === post.id)) posts.push(structuredClone(post));
  }

  of(menu: string): MenuEntryRows[] {
    const posts = (this.#byMenu.get(menu) ?? []).toSorted(
      (a, b) => (a.rows.menuOrder ?? 0) - (b.rows.menuOrder ?? 0) || (a.id ?? 0) - (b.id ?? 0),
    );
    const places = new Map(posts.map(({ id }, place) => [id, place]));
    return posts.map(({ rows }) => {
      const meta: MetaRow[] = rows.meta ?? [];
      const values = new Map(meta);
      const parent = Number(values.get(PARENT)) || 0;
      return {
        parent: parent ? (places.get(parent) ?? -1) : null,
        objectId: values.get('_menu_item_type') === 'custom' ? 0 : Math.max(0, Number(values.get(OBJECT)) || 0),
        title: rows.title ?? '',
        content: rows.content ?? '',
        excerpt: rows.excerpt ?? '',
        status: rows.status ?? 'publish',
        meta: meta.filter(([key]) => key !== OBJECT && key !== PARENT),
      };
    });
  }
}

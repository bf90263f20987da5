import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runGit } from '../../harness/git-server.ts';
import type { TestSite } from '../../harness/site.ts';

/**
 * Every edit that writes text leaves a mark, such as `mark12`, that no other edit uses. Every object gets a name, such
 * as `name12`, in its excerpt or description, and every reference has the name of what it means beside it.
 */
export const marksIn = (value: unknown): string[] => JSON.stringify(value ?? '').match(/mark\d+/g) ?? [];
export const namesIn = (value: unknown): string[] => JSON.stringify(value ?? '').match(/name\d+/g) ?? [];

export interface Thing {
  id: number;
  name: string;
  type: string;
  status: string;
  slug: string;
  date: string;
  title: string;
  content: string;
  facts: unknown;
  /** Set with a postponement and on a draft, and removed only by the editor who publishes it. */
  embargo: string | null;
  /** The name that each reference means, and that of the object outside the trash which it leads to. */
  references: [meant: string, found: string | null][];
}

/** Defines `$read`, which asks the tables and shares no code with the product. */
export const READ = String.raw`
  $read = function () use ($wpdb) {
    $posts = $wpdb->get_results("SELECT * FROM $wpdb->posts WHERE post_status <> 'trash' AND post_excerpt LIKE 'name%'
      AND post_type <> 'revision' ORDER BY post_excerpt, ID", OBJECT_K);
    $meta = [];
    foreach ($wpdb->get_results("SELECT * FROM $wpdb->postmeta") as $row) $meta[$row->post_id][$row->meta_key] = $row->meta_value;
    $terms = $wpdb->get_results("SELECT term_taxonomy_id, term_id, description, slug FROM $wpdb->term_taxonomy
      JOIN $wpdb->terms USING (term_id) WHERE description LIKE 'name%' ORDER BY description", OBJECT_K);
    $filed = [];
    foreach ($wpdb->get_results("SELECT * FROM $wpdb->term_relationships") as $row)
      $filed[$row->object_id][] = $terms[$row->term_taxonomy_id]->description ?? null;
    $nameOf = fn ($id) => $posts[$id]->post_excerpt ?? null;
    $plain = ['id' => 0, 'status' => '', 'slug' => '', 'date' => '', 'title' => '', 'content' => '', 'facts' => null, 'embargo' => null, 'references' => []];

    $things = [];
    foreach ($posts as $id => $post) {
      [$own, $references] = [$meta[$id] ?? [], []];
      preg_match_all('/"(?:id|ref)":(\d+),"className":"to-(name\d+)"|"className":"to-(name\d+)"/', $post->post_content, $found, PREG_SET_ORDER);
      foreach ($found as $one) $references[] = [$one[3] ?? $one[2], $nameOf($one[1])];
      if (isset($own['under'])) $references[] = [$own['under'], $nameOf($post->post_parent)];
      if (isset($own['filed'])) $references[] = [$own['filed'], in_array($own['filed'], $filed[$id] ?? []) ? $own['filed'] : null];
      if ($post->post_type === 'attachment')
        $references[] = ['file', is_file(WP_CONTENT_DIR . "/uploads/{$own['_wp_attached_file']}") ? 'file' : null];
      $things[] = [
        'id' => $id, 'name' => $post->post_excerpt, 'type' => $post->post_type, 'status' => $post->post_status,
        'slug' => $own['_wp_attached_file'] ?? $post->post_name, 'date' => $post->post_date_gmt, 'title' => $post->post_title,
        'content' => $post->post_content, 'facts' => maybe_unserialize($own['facts'] ?? null),
        'embargo' => $own['embargo'] ?? null, 'references' => $references,
      ];
    }
    foreach ($terms as $term)
      $things[] = ['id' => (int) $term->term_id, 'name' => $term->description, 'type' => 'category', 'slug' => $term->slug] + $plain;
    $entries = $wpdb->get_results("SELECT * FROM $wpdb->posts WHERE post_type = 'nav_menu_item' AND post_status = 'publish' ORDER BY menu_order");
    $toPages = array_values(array_filter($entries, fn ($entry) => $entry->post_excerpt));
    $things[] = [
      'name' => 'menu', 'type' => 'menu', 'content' => implode(' ', array_column($entries, 'post_title')),
      'references' => array_map(fn ($entry) => [substr($entry->post_excerpt, 3), $nameOf($meta[$entry->ID]['_menu_item_object_id'])], $toPages),
    ] + $plain;
    $tagline = $wpdb->get_var("SELECT option_value FROM $wpdb->options WHERE option_name = 'blogdescription'");
    return [...$things, ['name' => 'tagline', 'type' => 'option', 'content' => (string) $tagline] + $plain];
  };`;

export const read = (site: TestSite) => site.php<Thing[]>(`${READ} return $read();`);

/** The references that lead nowhere or to another object, as "user>meant". */
export const danglingIn = (things: Thing[]): string[] =>
  things.flatMap(({ name, references }) =>
    references.flatMap(([meant, found]) => (meant === found ? [] : `${name}>${meant}`)),
  );

/**
 * What is equal on sites with the same content. A picture that nothing shows stays on its site. A reference that a
 * person left dangling, which `isAccepted` tells, may lead anywhere.
 */
export function likeness(things: Thing[], isAccepted: (reference: string) => boolean) {
  const judged = things.map((thing) => ({
    ...thing,
    references: thing.references.filter(([meant]) => !isAccepted(`${thing.name}>${meant}`)),
  }));
  const shown = new Set(judged.flatMap(({ references }) => references.map(([, found]) => found)));
  return judged
    .filter(({ type, name }) => type !== 'attachment' || shown.has(name))
    .map(({ id, content, ...rest }) => ({
      ...rest,
      content: content
        .replace(/http:\/\/127\.0\.0\.1:\d+|(?<="id":|"ref":|wp-image-)\d+/g, '')
        .replace(/src="[^"]*(name\d+)[^"]*"/g, (source, picture) => (shown.has(picture) ? source : '')),
    }))
    .sort((a, b) => `${a.name} ${a.slug}`.localeCompare(`${b.name} ${b.slug}`));
}

/** Native Git's output, or nothing where it finds nothing. */
export function ask(dir: string, ...args: string[]): string[] {
  try {
    return runGit(dir, args).split('\n').filter(Boolean);
  } catch (error) {
    if ((error as { status?: number }).status === 1) return [];
    throw error;
  }
}

/** A loose ref is read in place, since starting Git takes far longer. */
export function headOf(dir: string, ref: string): string | undefined {
  const file = join(dir, ref);
  return existsSync(file) ? readFileSync(file, 'utf8').trim() : ask(dir, 'rev-parse', '-q', '--verify', ref)[0];
}

const marksByCommit = new Map<string, string[]>();

export function marksAt(dir: string, commit: string | undefined): string[] {
  if (commit === undefined) return [];
  const marks = marksByCommit.get(commit) ?? ask(dir, 'grep', '-IhoE', 'mark[0-9]+', commit);
  marksByCommit.set(commit, marks);
  return marks;
}

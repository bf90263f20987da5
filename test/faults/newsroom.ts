import type { Random } from '../../bench/merge/random.ts';
import type { TestRemote } from '../harness/git-server.ts';
import type { TestSite } from '../harness/site.ts';

const SHARED = 'wordpress/pages/shared.json';
const paragraph = (text: string) => `<!-- wp:paragraph -->\n<p>${text}</p>\n<!-- /wp:paragraph -->`;

const EDIT = `
  $append = fn ($post, $after, $mark) => wp_update_post(wp_slash(['ID' => $post->ID, 'post_content' => str_replace($after, "$after $mark", $post->post_content)]));
  $append(find_post('shared'), 'Staging', $input['mark']);
  foreach ($input['edited'] as $slug) $append(find_post($slug), 'Text', $input['mark']);
  foreach ($input['trashed'] as $slug) wp_trash_post(find_post($slug)->ID);

  $photo = make_image("2024/01/{$input['mark']}-photo.png", 60, 40);
  $topic = make_term('category', "{$input['mark']}-topic");
  $ids = array_map(fn ($slug) => make_post(
    ['post_title' => $slug, 'post_content' => 'Text ' . wp_get_attachment_url($photo)],
    ['_thumbnail_id' => $photo, 'facts' => ['topic' => $slug], 'rank' => 1]
  ), $input['added']);
  // Pages that refer to each other get their IDs before they are written.
  foreach ($ids as $at => $id) add_post_meta($id, 'next', home_url('/?page_id=' . $ids[($at + 1) % count($ids)]));
  make_post(['post_type' => 'post', 'post_title' => "{$input['mark']}-news", 'post_category' => [$topic]]);
  wp_update_nav_menu_item(wp_get_nav_menu_object('main')->term_id, 0, [
    'menu-item-title' => "{$input['mark']}-link", 'menu-item-status' => 'publish',
    'menu-item-type' => 'taxonomy', 'menu-item-object' => 'category', 'menu-item-object-id' => $topic,
  ]);
  update_option('blogdescription', $input['mark']);`;

const READ = `
  $found = [get_option('blogdescription') . ' is the tagline'];
  foreach ($wpdb->get_col("SELECT slug FROM $wpdb->terms WHERE slug LIKE 'mark%'") as $slug) $found[] = $slug;
  foreach ($wpdb->get_results("SELECT * FROM $wpdb->posts WHERE post_type != 'revision' AND post_status != 'trash'") as $post) {
    $name = $post->post_type === 'nav_menu_item' ? $post->post_title : $post->post_name;
    if ($post->post_status === 'auto-draft') $found[] = "auto-draft $post->ID";
    if (!preg_match('/^mark|^shared/', $name)) continue;
    $found[] = $name;
    preg_match_all('/mark\\d+\\b(?!-)/', $post->post_content . ' ' . implode(' ', get_post_meta($post->ID, 'note')), $marks);
    foreach ($marks[0] as $mark) $found[] = "$mark in $name";
  }
  return $found;`;

/** People at work on two sites and in Git. Each edit leaves a mark, and this keeps the list of those that must last. */
export class Newsroom {
  #count = 0;
  #tagline = '';
  #expected = ['shared'];
  #pages: string[] = [];

  constructor(private readonly random: Random) {}

  static fill(site: TestSite): Promise<unknown> {
    const content = ['Staging', 'Between', 'Developer'].map(paragraph).join('\n\n');
    return site.php(`make_post(['post_title' => 'Shared', 'post_content' => $input]); make_menu('Main', []);`, content);
  }

  /** Returns the paths of the new pages. */
  async editStaging(site: TestSite): Promise<string[]> {
    const mark = this.#mark();
    const trashed = this.#pages.length > 3 ? [this.random.pick(this.#pages)] : [];
    this.#pages = this.#pages.filter((slug) => !trashed.includes(slug));
    const edited = this.#pages.filter(() => this.random.chance(0.3));
    const added = this.random.times(2, 4, (index) => `${mark}-page${index}`);
    await site.php(EDIT, { mark, trashed, edited, added });

    this.#pages.push(...added);
    this.#tagline = mark;
    this.#expected = [
      ...this.#expected.filter((entry) => !trashed.some((slug) => entry.endsWith(slug))),
      ...added,
      ...['photo', 'topic', 'news', 'link'].map((kind) => `${mark}-${kind}`),
      ...['shared', ...edited].map((slug) => `${mark} in ${slug}`),
    ];
    return added.map((slug) => `wordpress/pages/${slug}.json`);
  }

  /** Another paragraph of the page that staging edits, so that the pull has to merge. */
  editRemote(remote: TestRemote): void {
    const mark = this.#mark();
    remote.commit({ [SHARED]: `${remote.git('show', `main:${SHARED}`).replace('Developer', `Developer ${mark}`)}\n` });
    this.#expected.push(`${mark} in shared`);
  }

  /** A save of the page that every apply writes. */
  async editLive(site: TestSite): Promise<void> {
    const mark = this.#mark();
    await site.php(
      `or_throw(add_post_meta(find_post('shared')->ID, 'note', $input) ?: new WP_Error('x', 'Not saved'));`,
      mark,
    );
    this.#expected.push(`${mark} in shared`);
  }

  get expected(): string[] {
    return [...this.#expected, `${this.#tagline} is the tagline`].sort();
  }

  async foundOn(site: TestSite): Promise<string[]> {
    return (await site.php<string[]>(READ)).sort();
  }

  #mark(): string {
    return `mark${++this.#count}`;
  }
}

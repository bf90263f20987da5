import type { Random } from '../../bench/merge/random.ts';
import type { TestSite } from '../harness/site.ts';

const PRELUDE = `
  $paragraph = fn ($text) => "<!-- wp:paragraph -->\\n<p>$text</p>\\n<!-- /wp:paragraph -->";
  $pages = fn () => get_posts(['post_type' => 'page', 'numberposts' => -1, 'orderby' => 'name', 'order' => 'ASC']);
  $entries = fn () => wp_get_nav_menu_items('main');
  $everything = fn () => json_encode([
    array_map(fn ($page) => [$page->post_title, $page->post_content, get_post_meta($page->ID)], $pages()),
    array_column($entries(), 'post_title'),
    get_option('blogdescription'),
  ]);`;

/** PHP that changes `$page`, or its `$blocks` at `$at`. */
const EDITS = {
  reword: `$blocks[$at] = str_replace('</p>', " $mark</p>", $blocks[$at]);`,
  insert: 'array_splice($blocks, $at + $other % 2, 0, [$paragraph($mark)]);',
  delete: 'if (count($blocks) > 2) array_splice($blocks, $at, 1);',
  move: 'array_splice($blocks, $other % count($blocks), 0, array_splice($blocks, $at, 1));',
  title: `wp_update_post(['ID' => $page->ID, 'post_title' => $mark]);`,
  meta: `update_post_meta($page->ID, 'facts', ['key' . $other % 3 => $mark] + (get_post_meta($page->ID, 'facts', true) ?: []));`,
  add: `make_post(['post_title' => 'Page', 'post_name' => 'page-' . $other % 6, 'post_content' => $paragraph($mark)]);`,
  trash: 'if (count($pages()) > 2) wp_trash_post($page->ID);',
  menu: `wp_update_nav_menu_item(wp_get_nav_menu_object('main')->term_id, 0, ['menu-item-title' => $mark, 'menu-item-url' => "/$other", 'menu-item-status' => 'publish']);`,
  tagline: `update_option('blogdescription', $mark);`,
};
const WEIGHTS = { reword: 6, insert: 4, delete: 2, move: 2, title: 1, meta: 2, add: 2, trash: 1, menu: 2, tagline: 1 };

export const marksIn = (value: unknown): string[] => JSON.stringify(value ?? '').match(/mark\d+/g) ?? [];

export async function marksOn(site: TestSite): Promise<string[]> {
  return marksIn(await site.php(`${PRELUDE} return $everything();`));
}

export function fill(site: TestSite): Promise<unknown> {
  return site.php(`${PRELUDE}
    foreach ($pages() as $page) wp_delete_post($page->ID, true);
    $texts = ['We bake bread at dawn.', 'Our ovens burn oak.', 'Visit the harbour shop.', 'Closed on Mondays.'];
    foreach (['About', 'Contact'] as $title) make_post(['post_title' => $title, 'post_content' => implode("\\n\\n", array_map($paragraph, $texts))]);
    make_menu('Main', [['url' => '/', 'title' => 'Home']]);`);
}

/** Makes one edit, which leaves the mark if it writes anything. The few pages make editors meet often. */
export async function editAtRandom(site: TestSite, random: Random, mark: string) {
  const kind = random.weighted(WEIGHTS);
  const [slug, ...states] = await site.php<string[]>(
    `${PRELUDE}
    [$mark, $which, $at, $other] = $input;
    $before = $everything();
    $page = $pages()[$which % count($pages())];
    $blocks = explode("\\n\\n", $page->post_content);
    $at %= count($blocks);
    ${EDITS[kind]}
    $content = implode("\\n\\n", $blocks);
    if ($content !== $page->post_content) wp_update_post(wp_slash(['ID' => $page->ID, 'post_content' => $content]));
    wp_cache_flush();
    return [$page->post_name, $before, $everything()];`,
    [mark, ...random.times(3, 3, () => random.between(0, 9999))],
  );
  const [before, after] = states.map(marksIn);
  return {
    what: `${kind} ${slug}`,
    added: after.filter((one) => !before.includes(one)),
    removed: before.filter((one) => !after.includes(one)),
  };
}

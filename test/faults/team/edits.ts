import type { Random } from '../../../bench/merge/random.ts';
import type { TestSite } from '../../harness/site.ts';
import { READ, type Thing } from './reading.ts';

const PRELUDE = String.raw`${READ}
  $paragraph = fn ($text) => "<!-- wp:paragraph -->\n<p>$text</p>\n<!-- /wp:paragraph -->";
  // As in life, no two posts are made in the same second.
  $make = fn ($fields, $meta = []) => make_post($fields + ['post_date' => gmdate('Y-m-d H:i:s', 1709287200 + (int) substr($fields['post_excerpt'], 4))], $meta);
  $all = fn ($type) => array_values(array_filter($read(), fn ($thing) => $thing['type'] === $type));
  $picture = fn ($name) => make_image("2024/03/$name.png", 16, 12, ['post_excerpt' => $name]);
  $showing = fn ($id, $name, $text) => "<!-- wp:image {\"id\":$id,\"className\":\"to-$name\"} -->\n<figure class=\"wp-block-image\"><img src=\""
    . wp_get_attachment_url($id) . "\" alt=\"$text\" class=\"wp-image-$id\"/></figure>\n<!-- /wp:image -->";
  $including = fn ($id, $name, $text) => "<!-- wp:block {\"ref\":$id,\"className\":\"to-$name\",\"note\":\"$text\"} /-->";
  $pattern = fn ($name, $text) => $make(['post_type' => 'wp_block', 'post_title' => 'Pattern', 'post_name' => "pattern-$name", 'post_excerpt' => $name, 'post_content' => $paragraph($text)]);
  // The sites' cron runs four minutes fast, so a post is due as soon as it is scheduled, and nothing has to wait.
  $schedule = fn ($name, $text) => $make(['post_type' => 'post', 'post_status' => 'future', 'post_date' => gmdate('Y-m-d H:i:s', time() + 240),
    'post_title' => 'News', 'post_name' => "news-$name", 'post_excerpt' => $name, 'post_content' => $paragraph($text)]);
  $entry = fn ($fields) => wp_update_nav_menu_item(wp_get_nav_menu_object('main')->term_id, 0, $fields + ['menu-item-status' => 'publish']);`;

const newPage = (fields = '', meta = '') =>
  `$make([${fields} 'post_title' => 'Page', 'post_name' => 'page-' . $other % 3, 'post_excerpt' => $name, 'post_content' => $paragraph($mark)], [${meta}]);`;
const insert = (block: string) => `array_splice($blocks, $at + $other % 2, 0, [${block}]);`;

/** PHP that changes `$page`, or its `$blocks` at `$at`, or `$it`: one of a type, if there is any. */
const EDITS = {
  reword: { weight: 8, php: `$blocks[$at] = str_replace('</p>', " $mark</p>", $blocks[$at]);` },
  insert: { weight: 5, php: insert('$paragraph($mark)') },
  delete: { weight: 4, php: 'if (count($blocks) > 2) array_splice($blocks, $at, 1);' },
  move: { weight: 2, php: 'array_splice($blocks, $other % count($blocks), 0, array_splice($blocks, $at, 1));' },
  title: { weight: 2, php: `wp_update_post(['ID' => $page->ID, 'post_title' => $mark]);` },
  meta: {
    weight: 2,
    php: `update_post_meta($page->ID, 'facts', ['key' . $other % 3 => $mark] + (get_post_meta($page->ID, 'facts', true) ?: []));`,
  },
  add: { weight: 5, php: newPage() },
  child: { weight: 2, php: newPage(`'post_parent' => $page->ID,`, `'under' => $page->post_excerpt`) },
  draft: { weight: 1, php: newPage(`'post_status' => 'draft',`, `'embargo' => 'draft'`) },
  release: {
    weight: 1,
    php: `foreach ($all('page') as $one) if ($one['embargo']) {
      delete_post_meta($one['id'], 'embargo');
      wp_update_post(['ID' => $one['id'], 'post_status' => 'publish']);
    }`,
  },
  trash: { weight: 4, php: `if (count($all('page')) > 2) wp_trash_post($page->ID);` },
  link: { weight: 1, php: `$entry(['menu-item-title' => $mark, 'menu-item-url' => "/$other"]);` },
  entry: {
    weight: 2,
    php: `$entry(['menu-item-title' => $mark, 'menu-item-type' => 'post_type', 'menu-item-object' => 'page',
      'menu-item-object-id' => $page->ID, 'menu-item-attr-title' => "to-$page->post_excerpt"]);`,
  },
  tagline: { weight: 1, php: `update_option('blogdescription', $mark);` },
  upload: { weight: 2, php: insert('$showing($picture($name), $name, $mark)') },
  show: { weight: 3, of: 'attachment', php: insert(`$showing($it['id'], $it['name'], $mark)`) },
  'delete picture': { weight: 2, of: 'attachment', php: `wp_delete_attachment($it['id'], true);` },
  pattern: { weight: 1, php: insert(`$including($pattern($name, $mark), $name, 'new')`) },
  include: { weight: 2, of: 'wp_block', php: insert(`$including($it['id'], $it['name'], $mark)`) },
  'trash pattern': { weight: 2, of: 'wp_block', php: `wp_trash_post($it['id']);` },
  category: { weight: 1, php: `make_term('category', "Topic $name", ['description' => $name]);` },
  post: {
    weight: 2,
    of: 'category',
    php: `$make(['post_type' => 'post', 'post_title' => 'Post', 'post_name' => "post-$name", 'post_excerpt' => $name,
      'post_content' => $paragraph($mark), 'post_category' => [$it['id']]], ['filed' => $it['name']]);`,
  },
  'delete category': { weight: 1, of: 'category', php: `wp_delete_term($it['id'], 'category');` },
  schedule: { weight: 1, php: '$schedule($name, $mark);' },
  postpone: {
    weight: 3,
    php: `foreach ($all('post') as $one) if ($one['status'] === 'future') {
      update_post_meta($one['id'], 'embargo', $mark);
      wp_update_post(['ID' => $one['id'], 'post_date' => '2099-01-01 09:00:00', 'post_date_gmt' => '2099-01-01 09:00:00']);
      break;
    }`,
  },
  amend: {
    weight: 2,
    of: 'post',
    php: String.raw`wp_update_post(wp_slash(['ID' => $it['id'], 'post_content' => $it['content'] . "\n\n" . $paragraph($mark)]));`,
  },
};
export type Kind = keyof typeof EDITS;
const WEIGHTS = Object.fromEntries(Object.entries(EDITS).map(([kind, { weight }]) => [kind, weight]));

/** The numbers of marks and names that `fill` uses. */
export const FILLED = 9;

export function fill(site: TestSite): Promise<unknown> {
  return site.php(String.raw`${PRELUDE}
    foreach (get_posts(['post_type' => ['page', 'post'], 'post_status' => 'any']) as $post) wp_delete_post($post->ID, true);
    $page = fn ($title, $name, $blocks) => $make(['post_title' => $title, 'post_excerpt' => $name, 'post_content' => implode("\n\n", $blocks)]);
    $page('About', 'name1', [...array_map($paragraph, ['We bake at dawn. mark1', 'Our ovens burn oak. mark2', 'Taste the rye. mark3']), $showing($picture('name4'), 'name4', 'A loaf')]);
    $page('Contact', 'name2', array_map($paragraph, ['Visit the harbour shop. mark4', 'Closed on Mondays. mark5', 'Ring the bell. mark6']));
    $page('Jobs', 'name3', array_map($paragraph, ['We need a baker. mark7', 'Nights only. mark8']));
    $pattern('name5', 'Order by noon. mark9');
    make_term('category', 'Bread', ['description' => 'name6']);
    make_menu('Main', [['url' => '/', 'title' => 'Home']]);`);
}

export interface Wish {
  kind?: Kind;
  page?: string;
}

/** Makes one edit, and draws what is not wished for. The few pages and slugs make editors meet often. */
export async function editAtRandom(site: TestSite, random: Random, number: number, wish: Wish) {
  const { kind = random.weighted(WEIGHTS) as Kind, page = '' } = wish;
  const { php, of = 'page' } = EDITS[kind] as { php: string; of?: string };
  const [subject, things] = await site.php<[string, Thing[]]>(
    String.raw`${PRELUDE}
    [$mark, $name, $type, $wanted, $which, $at, $other] = $input;
    [$pages, $others] = [$all('page'), $all($type)];
    if (!$pages || !$others) return ['nothing', $read()];
    $which = array_flip(array_column($pages, 'name'))[$wanted] ?? $which;
    [$page, $it] = [get_post($pages[$which % count($pages)]['id']), $others[$which % count($others)]];
    $blocks = explode("\n\n", $page->post_content);
    $at %= count($blocks);
    ${php}
    $content = implode("\n\n", $blocks);
    if ($content !== $page->post_content) wp_update_post(wp_slash(['ID' => $page->ID, 'post_content' => $content]));
    return [$it['name'], $read()];`,
    [`mark${number}`, `name${number}`, of, page, ...random.times(3, 3, () => random.between(0, 9999))],
  );
  return { kind, subject, things };
}

export function runCron(site: TestSite): Promise<Thing[]> {
  return site.php(`${PRELUDE}
    wp_set_current_user(0);
    foreach ($all('post') as $one)
      if ($one['status'] === 'future' && strtotime("{$one['date']} UTC") <= time() + 240) wp_publish_post($one['id']);
    return $read();`);
}

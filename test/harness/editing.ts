import type { TestSite } from './site.ts';

/** PHP for the markup that the block editor writes, to put before other PHP. */
export const BLOCKS = String.raw`
  $text = fn (...$lines) => implode("\n\n", array_map(fn ($line) => "<!-- wp:paragraph -->\n<p>$line</p>\n<!-- /wp:paragraph -->", $lines));
  $picture = fn ($id, $size = 'full') => "<!-- wp:image {\"id\":$id} -->\n<figure><img src=\"" . wp_get_attachment_image_url($id, $size) . "\" class=\"wp-image-$id\"/></figure>\n<!-- /wp:image -->";
  $pattern = fn ($id) => "<!-- wp:block {\"ref\":$id} /-->";
  $page = fn ($title, $content = '', $fields = [], $meta = []) => make_post($fields + ['post_title' => $title, 'post_content' => $content], $meta);
  $change = fn ($slug, $fields, $type = 'page') => wp_update_post(wp_slash(['ID' => find_post($slug, $type)->ID] + $fields));
  $themed = function ($type, $title, $content) use ($page) {
    wp_set_object_terms($id = $page($title, $content, ['post_type' => $type]), get_stylesheet(), 'wp_theme');
    return $id;
  };`;

export const edit = <T>(site: TestSite, code: string, input?: unknown) => site.php<T>(BLOCKS + code, input);

export const reword = (site: TestSite, slug: string, from: string, to: string) =>
  edit(
    site,
    `$change($input[0], ['post_content' => str_replace($input[1], $input[2], find_post($input[0])->post_content)]);`,
    [slug, from, to],
  );

/** Null if the site has no such post, or has it in the trash. */
export const contentOf = (site: TestSite, slug: string, type = 'page') =>
  site.php<string | null>('return find_post(...$input)?->post_content;', [slug, type]);

export const idOf = (site: TestSite, slug: string, type = 'page') =>
  site.php<number | null>('return find_post(...$input)?->ID;', [slug, type]);

export const visit = async (site: TestSite, path: string): Promise<string> => (await fetch(site.url + path)).text();

/** The bytes of each picture that a post shows. Null for one that does not load. */
export async function picturesIn(site: TestSite, slug: string, type = 'page'): Promise<(Buffer | null)[]> {
  const sources = [...((await contentOf(site, slug, type)) ?? '').matchAll(/<img src="([^"]*)"/g)];
  const responses = await Promise.all(sources.map(([, source]) => fetch(source as string)));
  const isPicture = ({ ok, headers }: Response) => ok && headers.get('content-type')?.startsWith('image/');
  return Promise.all(
    responses.map(async (reply) => (isPicture(reply) ? Buffer.from(await reply.arrayBuffer()) : null)),
  );
}

export const pagePath = (key: string): string => `wordpress/pages/${key}.json`;
export const codesOf = ({ warnings }: { warnings: { code: string }[] }): string[] => warnings.map(({ code }) => code);
export const summaryOf = ({ changes }: { changes: { change: string; key: string }[] }): string[] =>
  changes.map(({ change, key }) => `${change} ${key}`);

import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sharedHost } from '../harness/deployment.ts';
import { CLEAN, TestGalley } from '../harness/galley.ts';
import type { TestSite } from '../harness/site.ts';

const ACME = `<?php
add_shortcode('acme_quote', fn ($with) => '<blockquote>' . esc_html(get_post((int) $with['source'])->post_title ?? '') . '</blockquote>');
add_shortcode('acme_clock', fn () => '<form><input type="hidden" name="t" value="' . wp_generate_uuid4() . '"></form><p>Made at ' . microtime(true) . '</p>');`;

const FILL = `
  $p = fn (string ...$texts) => implode("\\n\\n", array_map(fn ($text) => "<!-- wp:paragraph -->\\n<p>$text</p>\\n<!-- /wp:paragraph -->", $texts));
  make_post(['post_title' => 'About', 'post_content' => $p('We started in a garage.', 'We are hiring.')]);
  make_post(['post_title' => 'Clock', 'post_content' => '[acme_clock]']);
  $bread = make_post(['post_title' => 'Best bread in town', 'post_type' => 'post']);
  make_post(['post_title' => 'Praise', 'post_content' => "[acme_quote source=\\"$bread\\"]"]);`;

describe('a proof', () => {
  const host = sharedHost();
  let [staging, production, galley] = [] as unknown as [TestSite, TestSite, TestGalley];

  beforeAll(async () => {
    [staging, production] = await Promise.all([
      host().site('staging'),
      host().site('production', { firstId: 2_000_000 }),
    ]);
    galley = await TestGalley.open();
    for (const site of [staging, production]) await site.muPlugin('acme', ACME);
    await staging.php(FILL);
    for (const site of [staging, production]) await galley.connect(site);
    await galley.call('commit', { site: 'staging' });
    await galley.call('apply', { site: 'production', force: true, prune: true });
  });
  afterAll(() => galley?.close());

  it('names the page with an untranslated ID, and the rule that mends it', async () => {
    const { code, stdout } = await galley.cli(['proof', 'staging', 'production', '--json']);
    expect(code).toBe(1);
    expect(JSON.parse(stdout).problems).toMatchObject([
      {
        path: 'wordpress/pages/praise.json',
        url: `${production.url}/praise/`,
        code: 'missing_text',
        rule: { references: [{ shortcode: 'acme_quote', path: 'source', to: 'post' }] },
      },
    ]);
    for (const site of [staging, production]) expect(await galley.differences(site)).toEqual(CLEAN);
  });
});

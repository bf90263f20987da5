import { expect, it } from 'vitest';
import { collidingPair } from '../harness/colliding-pair.ts';
import { sharedHost } from '../harness/deployment.ts';

const host = sharedHost();

it('says what untranslated numbers name, at the source and on the target', async () => {
  const { staging, galley, commit } = await collidingPair(host(), {
    prepare: (site) =>
      site.php(`global $wpdb;
        foreach (['quizzer', 'other_options', 'other_term_relationships'] as $name) $wpdb->query("CREATE TABLE $wpdb->prefix$name (id INT, secret TEXT)");
        $wpdb->query("INSERT INTO {$wpdb->prefix}quizzer VALUES (1, 'Private answer')");`),
    fill: `
      $gone = make_post(['post_title' => 'Gone']);
      $thanks = make_post(['post_title' => 'Thanks']);
      $far = make_post(['post_title' => 'Far', 'import_id' => 901]);
      wp_delete_post($gone, true);
      make_post(['post_title' => 'Hub', 'post_content' => "[quizzer id=1] [sic] [gallery ids=$gone] <!-- wp:acme/map /-->"],
        ['acme' => ['thanks_page' => $thanks, 'terms_page' => $far, 'width' => $thanks, 'price' => $far]]);`,
  });
  const said = ({ warnings }: { warnings: { code: string; message: string; paths: string[] }[] }, wanted: string) =>
    warnings
      .filter(({ code, paths }) => code === wanted && paths.join() === 'wordpress/pages/hub.json')
      .map(({ message }) => message);

  expect(said(await commit(), 'possible_id')).toEqual([
    expect.stringMatching(
      /On staging, \d+ is the page "Thanks".*\{"postMeta":"acme","path":"thanks_page","to":"post"\}/,
    ),
    expect.stringContaining('terms_page in the meta key acme. On staging, 901 is the page "Far".'),
    expect.stringContaining('id in the shortcode quizzer. On staging, 1 may be a row of the table quizzer.'),
  ]);

  const found = await galley.call('discover', { site: 'staging' });
  expect(found.tables).toEqual([{ name: 'quizzer', rows: 1, profile: null }]);
  expect(found.tags).toEqual([{ place: 'block', name: 'acme/map', items: 1, example: 'wordpress/pages/hub.json' }]);
  expect(JSON.stringify(found)).not.toContain('Private answer');

  // The plan has only Git to go by.
  await staging.php(`wp_delete_post(find_post('thanks')->ID, true);`);
  for (const dryRun of [true, false]) {
    const result = await galley.call('apply', { site: 'production', force: true, dryRun });
    expect(said(result, 'possible_id')).toEqual([
      expect.stringMatching(/thanks_page .* On production, \d+ is the page "Decoy \d+"/),
      expect.stringContaining('On production, 901 names nothing.'),
      expect.stringContaining('On production, 1 may be a row of the table quizzer.'),
    ]);
    expect(said(result, 'unknown_id')).toEqual([expect.stringMatching(/On production, \d+ is the page "Decoy \d+"/)]);
  }
});

import { expect, it } from 'vitest';
import { copySite } from '../harness/cloning.ts';
import { deployedPair, sharedHost } from '../harness/deployment.ts';
import { BLOCKS, edit, idOf, summaryOf } from '../harness/editing.ts';
import { CLEAN } from '../harness/galley.ts';

const host = sharedHost();

it('commits what was removed from a copy without its index, before Galley first looked at it', async () => {
  const fill = `${BLOCKS} $page('Summer', $text('Ices.'), ['post_parent' => $page('Offer', $text('Half price.'))]); make_term('category', 'Cakes');`;
  const { staging, production, galley, commit } = await deployedPair({
    host: host(),
    fill,
    staging: {},
    production: {},
  });
  await copySite(production, staging, { except: ['galley_index'] });
  await galley.call('changeSite', { site: 'staging', password: staging.password });
  await staging.php(`
    wp_trash_post(find_post('offer/summer')->ID);
    wp_delete_term(get_cat_ID('Cakes'), 'category');`);

  expect(summaryOf(await commit())).toEqual(['removed cakes', 'removed offer/summer']);
  for (const site of [staging, production]) {
    await galley.call('apply', { site: site.name });
    expect(await idOf(site, 'offer/summer')).toBeNull();
    expect(await galley.differences(site)).toEqual(CLEAN);
  }
});

it("leaves a picture of the origin's uncommitted edit out of a copy's commit, and takes the copy's own", async () => {
  const fill = `${BLOCKS} $page('About'); $page('Services');`;
  const { staging, production, galley, commit } = await deployedPair({
    host: host(),
    fill,
    staging: {},
    production: {},
  });
  const place = `$change($input[0], ['post_content' => $picture(make_image("2024/03/$input[1].png", 16, 12))]);`;
  await edit(production, place, ['about', 'secret']);
  await copySite(production, staging);
  await galley.call('changeSite', { site: 'staging', password: staging.password });
  await edit(staging, place, ['services', 'oven']);

  expect(summaryOf(await commit())).toEqual(['added 2024/03/oven-png', 'modified services']);
  expect(summaryOf(await commit(production))).toEqual(['added 2024/03/secret-png', 'modified about']);
  await galley.call('apply', { site: 'staging' });
  expect(await galley.differences(staging)).toEqual(CLEAN);
});

it('takes nothing for its own in a copy of a copy, and follows a removal of what it came with', async () => {
  const fill = `${BLOCKS} $page('About', $text('Old.')); $page('Offer');`;
  const { staging, production, galley, commit } = await deployedPair({
    host: host(),
    fill,
    staging: {},
    production: {},
  });
  const third = await host().site('third');
  await galley.connect(third);
  await copySite(production, staging);
  await edit(staging, `$page('Experiment');`);
  await copySite(staging, third, { except: ['galley_index', 'galley_inherited'] });
  await galley.call('changeSite', { site: 'third', password: third.password });
  await production.php(`wp_trash_post(find_post('offer')->ID);`);
  await galley.call('commit', { site: 'production', only: ['wordpress_pages'] });

  expect(summaryOf(await commit(third))).toEqual([]);
  expect(summaryOf(await galley.call('apply', { site: 'third' }))).toEqual(['removed offer']);
});

import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { TestGalley } from '../harness/galley.ts';
import { postOn, rest, story } from '../harness/open-editors.ts';
import { startPlaygroundHost } from '../harness/playground-host.ts';

it('a site on SQLite keeps a waiting autosave, and merges a stale save', async () => {
  const host = await startPlaygroundHost();
  onTestFinished(() => host.stop());
  const [site, galley] = [await host.site('production'), await TestGalley.forThisTest()];
  const id = await site.php(`return make_post(['post_title' => 'About', 'post_content' => $input]);`, story());
  await galley.connect(site);
  await galley.call('commit', { site: site.name });
  await rest(site, `pages/${id}`);
  await sleep(1100);
  await rest(site, `pages/${id}/autosaves`, { content: story('garage', 'busy') });
  await galley.editFiles({ 'wordpress/pages/about.json': (text) => text.replace('garage', 'barn') });
  await galley.call('apply', { site: site.name });
  const isWaiting = `return wp_get_post_autosave(${id})->post_modified_gmt > get_post(${id})->post_modified_gmt;`;
  expect(await site.php(isWaiting)).toBe(true);

  await rest(site, `pages/${id}`, { content: story('garage', 'growing') });
  await galley.call('commit', { site: site.name });
  await galley.call('apply', { site: site.name });
  expect((await postOn(site, 'about')).post_content).toBe(story('barn', 'growing'));
});

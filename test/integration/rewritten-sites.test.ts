import { expect, it } from 'vitest';
import { repo } from '../../packages/sync/src/branch/branches.fixture.ts';
import { sharedHost } from '../harness/deployment.ts';
import { CLEAN } from '../harness/galley.ts';
import { sharedBranch } from '../harness/shared-branch.ts';

const host = sharedHost();

/** A site with two pages, all committed and pushed. */
async function pushedSite(name: string) {
  const [site, shared] = [await host().site(name), await sharedBranch()];
  await site.php(
    `foreach (['Offer', 'Team'] as $title) make_post(['post_title' => $title, 'post_content' => 'One.']);`,
  );
  await shared.galley.connect(site);
  const share = () => shared.galley.call('commitPushAll', { site: name });
  await share();
  await shared.galley.call('apply', { site: name });
  const edit = (slug: string, text: string) =>
    site.php(`wp_update_post(['ID' => find_post('${slug}')->ID, 'post_content' => $input]);`, text);
  return { ...shared, site, share, edit };
}

it('goes on without a conflict after following a remote whose history was purged', async () => {
  const { galley, remote, site, share, edit, forceTo, history } = await pushedSite('purged');
  for (const text of ['Ring 555-0100.', 'Call us.']) {
    await edit('offer', text);
    await share();
  }
  forceTo(remote.git('commit-tree', '-p', 'main~2', '-m', 'The same content', 'main^{tree}'));
  await edit('team', 'Two.');
  expect((await galley.refusal('commitPushAll', { site: 'purged' })).code).toBe('remote_rewritten');
  await galley.call('followRemote', repo);
  await edit('offer', 'Write to us.');
  await edit('team', 'Three.');
  await share();
  expect(await galley.differences(site)).toEqual(CLEAN);
  expect(remote.git('show', 'main:wordpress/pages/team.json')).toContain('Three.');
  expect(history()).not.toContain('555-0100');
});

it('goes on without a conflict after a squash', async () => {
  const { galley, remote, site, share, edit } = await pushedSite('folded');
  for (const text of ['Use SAMPLE-KEY.', 'Use your key.']) {
    await edit('offer', text);
    await galley.call('commit', { site: 'folded' });
  }
  await galley.call('squash', repo);
  await edit('offer', 'Use any key.');
  await share();
  expect(await galley.differences(site)).toEqual(CLEAN);
  expect(remote.git('show', 'main:wordpress/pages/offer.json')).toContain('Use any key.');
});

it('names the site that still has a dropped edit, which stays off the remote once it is removed there', async () => {
  const { galley, site, share, forceTo, history } = await pushedSite('leaky');
  await site.php(`make_post(['post_title' => 'Salaries']);`);
  await share();
  forceTo('main~1');
  expect((await galley.refusal('pull', repo)).hint).toContain('were made on leaky');
  expect((await galley.refusal('apply', { site: 'leaky' })).code).toBe('remote_rewritten');
  expect((await galley.call('followRemote', repo)).warnings).toMatchObject([{ code: 'still_on_site' }]);
  await site.php(`wp_delete_post(find_post('salaries')->ID, true);`);
  await share();
  expect(await galley.differences(site)).toEqual(CLEAN);
  expect(history()).not.toMatch(/salaries/i);
});

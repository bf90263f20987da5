import { expect, it } from 'vitest';
import { deployedPair, sitePair } from '../harness/deployment.ts';
import { CLEAN } from '../harness/galley.ts';
import { snapshot } from '../harness/snapshot.ts';

const repo = { repo: 'default' };
const paragraphs = (...texts: string[]) =>
  texts.map((text) => `<!-- wp:paragraph -->\n<p>${text}</p>\n<!-- /wp:paragraph -->`).join('\n\n');
const FILL = `make_post(['post_title' => 'About', 'post_content' => '${paragraphs('We began in a small garage.', 'We are hiring.')}']);`;
const reword = (site, from: string, to: string) =>
  site.php(
    `$page = find_post('about');
    wp_update_post(['ID' => $page->ID, 'post_content' => str_replace($input[0], $input[1], $page->post_content)]);
    update_post_meta($page->ID, '_edit_last', get_user_by('login', 'editor')->ID);`,
    [from, to],
  );
const about = (site) => site.php(`return find_post('about')->post_content;`);

it('merges a commit with changes that are not applied yet, and leaves those for the next apply', async () => {
  const { staging, production, galley, commit } = await deployedPair({ fill: FILL });
  await reword(staging, 'hiring', 'growing');
  await commit();
  await reword(production, 'garage', 'shed');
  expect((await galley.call('commit', { site: 'production' })).message).toMatch(/About/);
  expect(await galley.differences(production)).toEqual({ uncommitted: [], unapplied: ['wordpress/pages/about.json'] });

  // The base of this second edit was never in Git, only in the site's index.
  await reword(production, 'began', 'started');
  await commit(production);
  for (const site of ['staging', 'production']) await galley.call('apply', { site });
  expect(await about(staging)).toBe(paragraphs('We started in a small shed.', 'We are growing.'));
  expect(await snapshot(production)).toEqual(await snapshot(staging));
});

it('stops a commit at a conflict, says who changed each side, and finishes it with the suggestion', async () => {
  const { staging, production, galley, commit } = await deployedPair({ fill: FILL });
  await reword(staging, 'began', 'started');
  const head = (await commit()).commit;
  await reword(production, 'garage', 'shed');
  expect(await galley.refusal('commit', { site: 'production', message: 'Reword' })).toMatchObject({
    code: 'conflicts',
    kind: 'decision',
  });
  const { conflicts } = await galley.call('listConflicts', repo);
  expect(conflicts).toMatchObject([
    {
      path: 'wordpress/pages/about.json',
      ours: expect.stringContaining('shed'),
      theirs: expect.stringContaining('started'),
      changedBy: { ours: { site: 'production', name: 'editor' }, theirs: { site: 'staging', commit: head } },
    },
  ]);
  expect(await galley.refusal('commit', { site: 'staging' })).toMatchObject({ code: 'merge_in_progress' });

  await galley.call('resolveConflict', { ...repo, id: String(conflicts[0].id), take: 'suggestion' });
  await galley.call('merge', { ...repo, continue: true });
  await galley.call('apply', { site: 'production' });
  expect(await about(production)).toBe(paragraphs('We started in a small shed.', 'We are hiring.'));
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it('asks again when an editor changes a conflict after it was resolved', async () => {
  const { staging, production, galley, commit } = await deployedPair({ fill: FILL });
  await reword(staging, 'garage', 'cellar');
  await commit();
  await reword(production, 'garage', 'shed');
  await galley.refusal('commit', { site: 'production' });
  await galley.call('resolveConflicts', { ...repo, ids: ['all'], take: 'theirs' });
  await reword(production, 'shed', 'barn');
  await galley.refusal('merge', { ...repo, continue: true });
  expect((await galley.call('listConflicts', repo)).conflicts).toMatchObject([
    { ours: expect.stringContaining('barn'), resolution: null },
  ]);
});

it('stops at deleting a pattern that the branch has begun to use, and can keep it', async () => {
  const { staging, production, galley, commit } = await deployedPair({
    fill: `make_post(['post_type' => 'wp_block', 'post_title' => 'Offer']);`,
  });
  await staging.php(
    `make_post(['post_title' => 'Sale', 'post_content' => '<!-- wp:block {"ref":' . find_post('offer', 'wp_block')->ID . '} /-->']);`,
  );
  await commit();
  await production.php(`wp_trash_post(find_post('offer', 'wp_block')->ID);`);
  await galley.refusal('commit', { site: 'production' });
  expect((await galley.call('resolveConflicts', { ...repo, ids: ['all'], take: 'theirs' })).conflicts).toMatchObject([
    { kind: 'deleted_in_use' },
  ]);
  await galley.call('merge', { ...repo, continue: true });
  await galley.call('apply', { site: 'production' });
  expect(await snapshot(production)).toEqual(await snapshot(staging));
});

it('does not drop either side when two sites that never met commit one page', async () => {
  const { production, galley, commit } = await sitePair({ fill: FILL });
  await commit();
  await production.php(FILL.replace('hiring', 'full'));
  await galley.refusal('commit', { site: 'production' });
  expect((await galley.call('listConflicts', repo)).conflicts).toMatchObject([
    { ours: expect.stringContaining('full'), theirs: expect.stringContaining('hiring') },
  ]);
});

it('shows the edits between the site and the branch, with references as titles', async () => {
  const { staging, galley } = await deployedPair({ fill: FILL });
  await reword(staging, 'hiring', 'growing');
  await staging.php(
    `wp_update_post(['ID' => find_post('about')->ID, 'post_parent' => make_post(['post_title' => 'Our company'])]);`,
  );
  const { items, total } = await galley.call('diff', { site: 'staging', only: 'wordpress/pages/about.json' });
  expect([total, items[0].title]).toEqual([1, 'About']);
  expect(items[0].summary).toEqual(
    expect.arrayContaining([
      expect.objectContaining({
        text: 'Updated wording in Paragraph 2 of 2',
        before: 'We are hiring.',
        after: 'We are growing.',
      }),
      expect.objectContaining({ after: 'Our company' }),
    ]),
  );
  expect((await galley.call('diff', { site: 'production', from: 'live', to: 'local' })).total).toBe(0);
});

it("switches a site's branch, and merges that branch later", async () => {
  const { staging, production, galley, commit } = await deployedPair({ fill: FILL });
  await galley.call('createBranch', { ...repo, name: 'redesign' });
  await galley.call('changeSite', { site: 'staging', branch: 'redesign' });
  await reword(staging, 'hiring', 'growing');
  await commit();
  await reword(production, 'garage', 'shed');
  await commit(production);
  expect(await galley.differences(production)).toEqual(CLEAN);

  await galley.call('merge', { ...repo, from: 'redesign' });
  await galley.call('changeSite', { site: 'staging', branch: 'main' });
  for (const site of ['staging', 'production']) await galley.call('apply', { site });
  expect([await about(staging), await about(production)]).toEqual(
    Array(2).fill(paragraphs('We began in a small shed.', 'We are growing.')),
  );
});

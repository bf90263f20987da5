import { parseItem, printFlatItem, printItem } from '@galley/content';
import { describe, expect, it } from 'vitest';
import { diverged } from '../../packages/sync/src/branch/branches.fixture.ts';
import { deployedPair } from '../harness/deployment.ts';
import { CLEAN } from '../harness/galley.ts';
import type { TestSite } from '../harness/site.ts';

const [PAGE, PATH] = ['pages/landing', 'wordpress/pages/landing.json'];

const layout = (...titles: string[]) =>
  JSON.stringify(titles.map((title, at) => ({ id: `w${at}`, settings: { title, note: 'A note. '.repeat(10) } })));
const landing = (data: string, title = 'Landing') => ({
  title,
  slug: 'landing',
  status: 'publish',
  date: '2024-01-01 10:00:00',
  meta: { layout: data },
  content: [],
});
const itemIn = (file: string) => parseItem(PAGE, Buffer.from(file));

describe('a file that has long text on one line, as 0.1.0 wrote it', () => {
  const base = { [PATH]: printFlatItem(PAGE, landing(layout('One', 'Two'))) };

  it('merges with a branch that has spread it', async () => {
    const { galley, merge } = await diverged(
      base,
      { [PATH]: printFlatItem(PAGE, landing(layout('One', 'Two'), 'Welcome')) },
      { [PATH]: printItem(PAGE, landing(layout('One', 'Second'))) },
    );
    await merge();
    expect((await galley.files()).get(PATH)).toBe(printItem(PAGE, landing(layout('One', 'Second'), 'Welcome')));
  });

  it('is removed without a conflict where the other branch has only spread it', async () => {
    const spread = printItem(PAGE, landing(layout('One', 'Two')));
    const { galley, merge } = await diverged(base, { [PATH]: undefined }, { [PATH]: spread });
    await merge();
    expect((await galley.files()).has(PATH)).toBe(false);
  });

  it('is no edit on a site, and goes on merging and rolling back', async () => {
    const { staging, production, galley, commit, deploy } = await deployedPair({
      fill: `add_post_meta(wp_insert_post(['post_type' => 'page', 'post_status' => 'publish', 'post_title' => 'Landing']), 'layout', '${layout('One', 'Two')}');`,
    });
    const layoutOn = (site: TestSite) => site.php(`return get_post_meta(find_post('landing')->ID, 'layout', true);`);
    const save = (site: TestSite, data: string) =>
      site.php(`update_post_meta(find_post('landing')->ID, 'layout', $input);`, data);
    const expectClean = async () => {
      for (const site of [staging, production]) expect(await galley.differences(site)).toEqual(CLEAN);
    };

    // An apply of a flat file leaves the index and the restore point with flat blobs, as one by 0.1.0 did.
    const writeFlat = async (data: string) => {
      const head = await galley.editFiles({
        [PATH]: (file) => printFlatItem(PAGE, { ...itemIn(file), meta: { layout: data } }),
      });
      for (const { name } of [staging, production]) await galley.call('apply', { site: name });
      // A new version reads every object again.
      for (const site of [staging, production])
        await site.php(`$wpdb->query("UPDATE {$wpdb->prefix}galley_index SET fingerprint = 'other'");`);
      return head;
    };
    await writeFlat(layout('First', 'Two'));
    const flat = await writeFlat(layout('First', 'Second'));
    await expectClean();
    expect((await commit()).commit).toBeNull();

    const spread = await galley.editFiles({ [PATH]: (file) => printItem(PAGE, itemIn(file)) });
    await expectClean();
    expect(await galley.call('diff', { site: 'staging', from: flat, to: spread })).toMatchObject({ total: 0 });
    await galley.call('rollback', { site: 'production' });
    expect(await layoutOn(production)).toBe(layout('First', 'Two'));

    await save(staging, layout('First', 'Last'));
    expect(await galley.differences(staging)).toEqual({ ...CLEAN, uncommitted: [PATH] });
    await save(production, layout('Opening', 'Two'));
    await commit(production);
    await deploy();
    expect(await layoutOn(production)).toBe(layout('Opening', 'Last'));
    expect((await galley.files()).get(PATH)).toContain(' "title": "Last",\n');
  });
});

import { describe, expect, it } from 'vitest';
import { sharedHost } from '../harness/deployment.ts';
import { contentOf, edit, pagePath, picturesIn, reword, summaryOf, visit } from '../harness/editing.ts';
import { CLEAN } from '../harness/galley.ts';
import { LAYOUTS, ROUTE, releasePair } from '../harness/releases.ts';

const host = sharedHost();

describe.each(LAYOUTS)('with %s', (layout) => {
  it('merges both sites, ships in parts, stops at a conflict and then finishes', async () => {
    const { staging, production, galley, deploy, states } = await releasePair(host(), layout);
    await reword(staging, 'about', 'hiring', 'growing');
    await reword(production, 'about', 'forty', 'fifty');
    await edit(staging, `$page('Delivery', $picture(make_image('2024/05/van.png')));`);
    await reword(staging, 'services', 'We host', 'We host, unfinished');

    const before = await galley.call('log', { repo: 'default' });
    const plan = await deploy({ dryRun: true });
    expect(plan.changes.map(({ title }) => title)).toEqual(['van', 'About', 'Delivery', 'Services']);
    expect(plan).toMatchObject({ conflicts: [], blocked: [], failed: [], release: null });
    expect(await galley.call('log', { repo: 'default' })).toEqual(before);

    const only = [pagePath('about'), pagePath('delivery')];
    const part = await deploy({ only, proof: true });
    expect(summaryOf(part)).toEqual(['added 2024/05/van-png', 'modified about', 'added delivery']);
    expect(part.release).toMatchObject({ state: 'deployed', message: expect.stringContaining('About, Delivery') });
    expect(part.proof).toMatchObject({ problems: [], checked: 3 });
    expect(await contentOf(production, 'about')).toMatch(/fifty.*growing/s);
    expect(await picturesIn(production, 'delivery')).toEqual([expect.any(Buffer)]);
    expect(await contentOf(production, 'services')).not.toContain('unfinished');

    // What has shipped in part is the base of its later edits.
    await reword(staging, 'about', 'growing', 'thriving');
    await reword(staging, 'about', 'garage', 'basement');
    await reword(production, 'about', 'garage', 'shed');
    expect((await deploy({ dryRun: true })).conflicts).toMatchObject([{ path: pagePath('about') }]);
    const stop = { code: 'conflicts', hint: expect.stringContaining('same deploy') };
    await expect(deploy()).rejects.toMatchObject(stop);
    await edit(staging, `$page('Notice');`);
    expect(summaryOf(await deploy({ only: [pagePath('notice')] }))).toEqual(['added notice']);
    await expect(deploy()).rejects.toMatchObject(stop);
    expect(await contentOf(production, 'services')).not.toContain('unfinished');
    expect(await states()).toEqual(['deployed', 'waiting', 'deployed']);

    await galley.call('resolveConflicts', { repo: 'default', ids: ['all'], take: 'ours' });
    await deploy();
    expect(await contentOf(production, 'about')).toMatch(/shed.*fifty.*thriving/s);
    expect(await contentOf(production, 'services')).toContain('unfinished');
    expect(await states()).toEqual(['deployed', 'deployed', 'deployed']);
    expect(await galley.differences(production)).toEqual(CLEAN);
    expect((await deploy()).release).toBeNull();

    await reword(staging, 'services', 'We design', 'We draw');
    await deploy({ from: ROUTE.to, to: ROUTE.from });
    expect(await contentOf(staging, 'about')).toMatch(/shed.*fifty.*thriving/s);
    expect(await contentOf(staging, 'services')).toContain('We draw');
    expect(await contentOf(production, 'services')).toContain('We design');
    expect(summaryOf(await deploy())).toEqual(['modified services']);
  });
});

it('undoes a release whose proof fails, and ships it again once a rule mends it', async () => {
  const { staging, production, galley, deploy, states } = await releasePair(host());
  const quote = `<?php add_shortcode('quote', fn ($with) => '<blockquote>' . (get_post((int) $with['source'])->post_title ?? '') . '</blockquote>');`;
  for (const site of [staging, production]) await site.muPlugin('quote', quote);
  await edit(staging, `$page('Praise', '[quote source="' . $page('The best bread in town') . '"]');`);

  const { code, stdout } = await galley.cli(['deploy', 'staging', 'production', '--undo-on-failure', '--json']);
  const { proof } = JSON.parse(stdout);
  expect([code, proof.problems[0].path]).toEqual([1, pagePath('praise')]);
  expect(await contentOf(production, 'praise')).toBeNull();
  expect((await galley.differences(production)).uncommitted).toEqual([]);

  await galley.cli(['rules', 'add', JSON.stringify(proof.problems[0].rule)]);
  expect((await deploy({ proof: true })).proof?.problems).toEqual([]);
  expect(await visit(production, '/?pagename=praise')).toContain('<blockquote>The best bread in town');
  expect(await states()).toEqual(['deployed', 'rolled_back']);
  expect((await galley.cli(['releases', 'production'])).stdout).toMatch(/deployed.*sound.*\n.*rolled back.*problem/);
});

it('rolls back to any release or restore point, and stops at an edit that was made between them', async () => {
  const { staging, production, galley, deploy, states } = await releasePair(host());
  const ids: string[] = [];
  for (const [from, to] of [
    ['hiring', 'one'],
    ['one', 'two'],
    ['two', 'three'],
  ]) {
    await reword(staging, 'about', from, to);
    await edit(staging, `$page('Page ${to}');`);
    ids.push(String((await deploy()).release?.id));
  }
  const site = 'production';
  const undone = await galley.call('rollback', { site, to: ids[0] });
  expect(summaryOf(undone)).toEqual(['modified about', 'removed page-three', 'removed page-two']);
  expect(await contentOf(production, 'about')).toContain('We are one');
  expect(await states()).toEqual(['rolled_back', 'rolled_back', 'deployed']);
  expect((await galley.refusal('rollback', { site, to: ids[2] })).code).toBe('unknown_restore_point');

  await reword(production, 'about', 'forty', 'fifty');
  await deploy();
  const [, first] = (await galley.call('listRestorePoints', { site })).restorePoints;
  expect(first).toMatchObject({ release: Number(ids[0]), items: 2 });
  expect((await galley.refusal('rollback', { site, to: first.id })).details?.blocked).toMatchObject([
    { code: 'newer_edit', path: pagePath('about') },
  ]);
  await galley.call('rollback', { site, to: first.id, force: true });
  expect(await contentOf(production, 'about')).toMatch(/forty.*hiring/s);
  expect(await contentOf(production, 'page-one')).toBeNull();

  const refused = async (input: object) => (await galley.refusal('deploy', { ...ROUTE, ...input })).code;
  expect(await refused({ to: 'staging' })).toBe('same_site');
  expect(await refused({ only: ['wordpress/pages/nothing.json'] })).toBe('unknown_item');
  expect(await refused({ at: '2020-01-01 09:00' })).toBe('invalid_time');
  expect(await states()).not.toContain('failed');
});

import { expect, it } from 'vitest';
import { startProxy } from '../faults/proxy.ts';
import { sharedHost } from '../harness/deployment.ts';
import { change, paragraphs, postOn, story } from '../harness/open-editors.ts';
import { pageListOf, sendingPair } from '../harness/sending.ts';
import { eventually, serve } from '../harness/test-service.ts';

const host = sharedHost();
const PROVED = 'Live Galley checked it there, and found nothing wrong.';
const EDITED = 'Failed It was edited after it was sent, so it did not go live.';

it('ships what was sent, at once for a trusted role and otherwise after approval', async () => {
  const { staging, production, galley, edit, collect } = await sendingPair(['about', 'team', 'old'], { host: host() });
  const [editor, admin] = [await pageListOf(staging, 'editor'), await pageListOf(staging, 'admin')];
  const liveText = async (slug: string) => (await postOn(production, slug)).post_content;
  const send = async (list: typeof editor, ...posts: (string | number)[]) => {
    await list.send(posts);
    return (await collect()).requests.map(({ release }) => release)[0] ?? undefined;
  };

  await edit('about', 'barn');
  await edit('team', 'shed');
  const requested = await send(editor, 'about');
  expect(requested).toMatchObject({
    error: null,
    state: 'requested',
    author: 'The Editor (editor)',
    items: [{ title: 'About' }],
  });
  await edit('about', 'loft');
  expect((await editor.cells()).about).toContain('Changed It was edited after it was sent.');
  expect(await liveText('about')).toBe(story());
  await galley.call('approveRelease', { id: requested?.id as number });
  expect([await liveText('about'), await liveText('team')]).toEqual([story('barn'), story()]);
  expect((await editor.cells()).about).toBe('Changed Send to live');
  const { commits } = await galley.call('log', { repo: 'default', path: 'wordpress/pages/about.json' });
  expect(commits[0]?.author).toMatchObject({ name: 'The Editor (editor)', email: 'editor@example.test' });

  const both = await send(editor, 'about', 'team');
  await edit('team', 'tent');
  await send(editor, 'team');
  expect((await editor.cells()).team).toContain('Failed An earlier release has it');
  await galley.call('cancelRelease', { id: both?.id as number });
  expect((await editor.cells()).about).toBe('Changed The request to send it was declined. Send to live');

  const nonce = /name="_wpnonce" value="(\w+)"/.exec(await admin.load('options-general.php?page=galley'))?.[1] ?? '';
  const trust = (role: string) =>
    admin.load('admin-post.php', { action: 'galley_roles', _wpnonce: nonce, 'roles[]': role });
  await trust('editor');
  await editor.send(['about', 'team']);
  await edit('team', 'cave');
  await collect();
  expect([await liveText('about'), await liveText('team')]).toEqual([story('loft'), story()]);
  expect(await editor.cells()).toMatchObject({ about: PROVED, team: expect.stringContaining(EDITED) });

  await editor.send(['team']);
  await trust('administrator');
  expect((await collect()).requests).toMatchObject([{ release: { state: 'requested' } }]);
  expect(await send(admin, 'team')).toMatchObject({ state: 'deployed', author: 'admin' });
  expect(await liveText('team')).toBe(story('cave'));

  const { ID } = await postOn(staging, 'old');
  await staging.php('wp_trash_post($input);', ID);
  const trash = await pageListOf(staging, 'admin', '&post_status=trash');
  expect(Object.values(await trash.cells())).toEqual([expect.stringContaining('It is still on the live site.')]);
  await send(trash, ID);
  expect((await fetch(`${production.url}/old/`)).status).toBe(404);
  expect(Object.values(await trash.cells())).toEqual([expect.stringContaining('Not on live')]);

  await staging.muPlugin('only-here', `add_shortcode('prices', fn () => 'Ten pounds');`);
  await change(staging, 'team', { post_content: paragraphs('[prices]') });
  await send(admin, 'team');
  expect((await editor.cells()).team).toMatch(/^Live, with problems .*\[prices\]/);

  await edit('about', 'mill');
  await change(production, 'about', { post_content: story('yard') });
  expect(await send(admin, 'about')).toMatchObject({ state: 'waiting' });
  expect((await editor.cells()).about).toContain('Needs a decision The live site has changes that clash with these.');
  expect(await liveText('about')).toBe(story('yard'));
});

it('ships a request once and as it was sent, through a racing save, outages, two services and two branches', async () => {
  const { staging, production, galley, edit, add, commit, collect } = await sendingPair(['about', 'team'], {
    host: host(),
  });
  const [toStaging, toProduction] = [await startProxy(staging.url), await startProxy(production.url)];
  await galley.call('changeSite', { site: 'staging', url: toStaging.url, password: staging.password });
  await galley.call('changeSite', { site: 'production', url: toProduction.url, password: production.password });
  const admin = await pageListOf(staging, 'admin');
  const releases = async () => (await galley.call('listReleases', {})).releases.map(({ state }) => state);
  const refused = { status: 403, headers: {}, body: Buffer.from('No') };

  await edit('about', 'barn');
  await admin.send(['about']);
  toStaging.meddler = async (url, pass) => {
    const answer = await pass();
    if (url.includes('/requests')) toStaging.meddler = undefined;
    if (url.includes('/requests')) await edit('about', 'secret');
    return answer;
  };
  await collect();
  expect((await postOn(production, 'about')).post_content).toBe(story());
  expect((await admin.cells()).about).toContain(EDITED);

  await add('jobs', 'Join us.');
  await admin.send(['jobs']);
  toProduction.meddler = async () => refused;
  await expect(collect()).rejects.toMatchObject({ code: 'firewall' });
  expect((await admin.cells()).jobs).toContain('Waiting Galley has trouble reaching one of the sites');
  toProduction.meddler = undefined;
  toStaging.meddler = async (url, pass) => (/\/(report|destination)/.test(url) ? refused : pass());
  expect((await collect()).warnings.map(({ code }) => code)).toContain('live_states_stale');
  expect(await releases()).toEqual(['deployed', 'failed']);
  toStaging.meddler = undefined;

  await admin.send(['about']);
  await galley.call('setAutomation', { site: 'staging', collectEvery: '1s' });
  const services = [await serve(galley), await serve(galley)];
  await eventually(async () => expect(await admin.cells()).toMatchObject({ about: PROVED, jobs: PROVED }));
  await Promise.all(services.map(({ stop }) => stop()));
  expect(await releases()).toEqual(['deployed', 'deployed', 'failed']);
  expect(await production.php(`return count(get_posts(['post_type' => 'page', 'title' => 'jobs']));`)).toBe(1);

  // From here on the two sites follow different branches.
  await galley.call('createBranch', { repo: 'default', name: 'live', from: 'main' });
  await galley.call('changeSite', { site: 'production', branch: 'live' });
  await edit('about', 'mill');
  await edit('team', 'shed');
  await commit();
  await change(production, 'about', { post_content: story('secret', 'growing') });
  await admin.send(['about']);
  await collect();
  expect((await postOn(production, 'about')).post_content).toBe(story('mill', 'growing'));
  expect(await admin.cells()).toMatchObject({
    about: 'Live It has been edited on the live site since.',
    team: 'Changed Send to live',
  });
});

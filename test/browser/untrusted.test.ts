import { expect, test } from 'vitest';
import { TestGalley } from '../harness/galley.ts';
import type { TestSite } from '../harness/site.ts';
import { bakery } from './bakery.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';

const RUN = "console.log('a script ran')";
const TITLE = `<script>${RUN}</script><img src=x onerror="${RUN}">`;

const contentSaying = (words: string, beacon: string) => `<!-- wp:html -->
<p>${words}</p><script>${RUN}</script><img src="${beacon}" onerror="${RUN}"><svg onload="${RUN}"></svg>
<iframe srcdoc="<script>${RUN}</script>"></iframe><a href="javascript:${RUN}">A link</a>
<meta http-equiv="refresh" content="0;url=${beacon}"><p style="background:url(${beacon})">The end</p>
<!-- /wp:html -->`;

test('a page whose title and content hold scripts runs none, and loads nothing', async () => {
  const { staging, production, galley, commit } = await bakery();
  const write = (site: TestSite, words: string) =>
    site.php("$wpdb->update($wpdb->posts, $input, ['post_name' => 'visit']);", {
      post_title: TITLE,
      post_content: contentSaying(words, `${staging.url}/beacon.png`),
    });
  await write(staging, 'From staging');
  await write(production, 'From production');
  await galley.call('commit', { site: 'staging', message: TITLE });
  const service = await serve(galley);
  // The policy is the second defence, and has a test of its own. Without it, a fault in the first one shows.
  const visitor = await Visitor.signedIn(service, '/activity', { bypassCSP: true });
  const { page } = visitor;
  const [logged, requested]: [string[], string[]] = [[], []];
  page.on('console', (line) => logged.push(line.text()));
  page.on('request', (request) => requested.push(request.url()));
  const frame = page.frameLocator('iframe >> nth=-1');

  await page.goto('/sites/production?view=uncommitted');
  await page.getByRole('heading', { name: TITLE }).waitFor();
  await page.getByText('JSON', { exact: true }).click();
  await page.getByText('Preview', { exact: true }).click();
  await frame.getByText('A link').click();
  expect(await page.locator('iframe').last().getAttribute('sandbox')).not.toContain('allow-scripts');

  await visitor.press('Commit 1 item');
  await visitor.press('Take staging');
  await visitor.sees('From staging', frame.locator('body'));
  await page.getByRole('heading', { name: TITLE }).waitFor();
  await visitor.press('Finish the merge');
  await visitor.sees('The merge is finished');

  await page.goto('/history');
  await visitor.sees(TITLE, page.getByRole('list', { name: 'Commits' }));
  await page.goto('/sites/production/apply');
  await visitor.sees(TITLE, visitor.region('Items'));

  expect(logged).not.toContain('a script ran');
  expect(requested.filter((url) => !url.startsWith(service.url))).toEqual([]);
  expect((await commit()).commit).toBeNull();
});

test('pages come with a policy that allows no inline script, and only built files are served', async () => {
  const { url } = await serve(await TestGalley.forThisTest());
  const reply = await fetch(`${url}/sites/anything`);
  const policy = reply.headers.get('content-security-policy');
  expect(policy).toContain("default-src 'none'; script-src 'self';");
  expect(policy).not.toContain('unsafe');

  const [, script] = /src="(\/assets\/[^"]+\.js)"/.exec(await reply.text()) ?? [];
  expect((await fetch(url + script)).headers.get('content-type')).toMatch(/^text\/javascript/);
  expect((await fetch(`${url}/assets/..%2f..%2fgalley.js`)).status).toBe(404);
  expect((await fetch(`${url}/api/v1/nothing`)).headers.get('content-type')).toMatch(/problem\+json/);
});

test('a file in the repository is served as a picture only if its bytes are one', async () => {
  const galley = await TestGalley.forThisTest();
  await galley.editFiles({
    'drawing.png': `<svg xmlns="http://www.w3.org/2000/svg" onload="${RUN}"/>`,
    'dot.gif': 'GIF89a',
  });
  const repository = await galley.galley.installation.openRepository('default');
  const blobs = repository.listFiles(await repository.readRef('refs/heads/main'));
  repository.close();
  const { url, token } = await serve(galley);
  const get = (name: string, authorization = `Bearer ${token}`) =>
    fetch(`${url}/api/v1/repos/default/pictures/${blobs.get(name)}/bytes`, { headers: { authorization } });

  expect((await get('dot.gif')).headers.get('content-type')).toBe('image/gif');
  expect((await get('dot.gif', '')).status).toBe(401);
  expect(await (await get('drawing.png')).json()).toMatchObject({ status: 404, code: 'no_picture' });
});

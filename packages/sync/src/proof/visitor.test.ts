import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { SiteAddresses } from './addresses.ts';
import { Budget, BudgetSpent, LIMITS, Visitor } from './visitor.ts';

function addressesAt(url: string, home = url): SiteAddresses {
  const [content, includes, admin] = ['wp-content', 'wp-includes', 'wp-admin'].map((name) => `${home}/${name}`);
  const addresses = { home, uploads: `${content}/uploads`, content, includes, admin };
  return new SiteAddresses(url, { addresses, postTypes: [], taxonomies: [] });
}

async function serve(answer: RequestListener) {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url as string);
    answer(request, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, asked };
}

const redirectTo =
  (location: string): RequestListener =>
  (_, response) =>
    response.writeHead(302, { location }).end();
const visitorTo = (url: string, limits = {}, home = url) =>
  new Visitor(addressesAt(url, home), new Budget({ ...LIMITS, ...limits }));

describe("a site's addresses", () => {
  it.each(['/about/', '/?page_id=4', '/page/2/', '/uploads/buy-now.png?ver=2'])('%s may be asked for', (route) => {
    expect(addressesAt('https://live.test').isHarmless(new URL(`https://live.test${route}`))).toBe(true);
  });

  it.each([
    ...['/?add-to-cart=5', '/shop/?action=empty', '/a/?_wpnonce=1f', '/wp-login.php', '/wp-admin/', '/wp-cron.php'],
    ...['/account/customer-logout/', '/unsubscribe/9/', '/wp-json/acme/v1/run', '/%77p-admin/', '/run.php/a.png'],
  ])('%s may not', (route) => {
    expect(addressesAt('https://live.test').isHarmless(new URL(`https://live.test${route}`))).toBe(false);
  });

  it('leave out a staging site in a folder of their own', () => {
    const [live, staging] = [addressesAt('https://live.test'), addressesAt('https://live.test/staging')];
    live.exclude(staging);
    staging.exclude(live);
    const owners = (url: string) => [live, staging].map((site) => site.owns(new URL(url)));
    expect(owners('https://live.test/staging/about/')).toEqual([false, true]);
    expect(owners('https://live.test/staging-tips/')).toEqual([true, false]);
    expect(owners('https://live.test.example/')).toEqual([false, false]);
  });
});

describe('a visitor', () => {
  it('asks for a new address each time, past any cache', async () => {
    const site = await serve((_, response) => response.end('Hello'));
    const visitor = visitorTo(site.url);
    for (const _ of [1, 2])
      expect(await visitor.load(new URL(`${site.url}/about/`))).toMatchObject({ status: 200, body: 'Hello' });
    expect(new Set(site.asked).size).toBe(2);
  });

  it('follows no redirect to another host, even one that the site calls its home', async () => {
    const other = await serve((_, response) => response.end());
    const site = await serve(redirectTo(`${other.url}/`));
    for (const home of [site.url, other.url])
      expect((await visitorTo(site.url, {}, home).load(new URL(site.url))).leadsTo?.origin).toBe(other.url);
    expect(other.asked).toEqual([]);
  });

  it('follows no redirect to an action', async () => {
    const site = await serve(redirectTo('/?add-to-cart=5'));
    await visitorTo(site.url).probe(new URL(`${site.url}/offer/`));
    expect(site.asked).toEqual([expect.stringMatching(/^\/offer\//)]);
  });

  it('gives up on endless redirects, and at its limit of requests', async () => {
    const site = await serve(redirectTo('/again/'));
    expect(await visitorTo(site.url).load(new URL(site.url))).toMatchObject({ failure: 'it redirects without end' });
    expect(site.asked).toHaveLength(LIMITS.redirects + 1);
    await expect(visitorTo(site.url, { requests: 2 }).load(new URL(site.url))).rejects.toBeInstanceOf(BudgetSpent);
  });

  it('reads only the start of a page that never ends', async () => {
    const site = await serve((_, response) => void response.write('x'.repeat(5000)));
    const answer = await visitorTo(site.url, { pageBytes: 1000 }).load(new URL(site.url));
    expect(answer).toMatchObject({ body: 'x'.repeat(1000), isCut: true });
  });

  it('gives up on a page that never comes', async () => {
    const site = await serve(() => {});
    expect(await visitorTo(site.url, { pageSeconds: 0.05 }).load(new URL(site.url))).toMatchObject({ status: 0 });
  });
});

import { expect, it, onTestFinished } from 'vitest';
import { importer, PIXEL } from '../../../../../test/harness/imports.ts';
import { listen } from '../../../../../test/harness/test-service.ts';
import { wxr, wxrItem } from '../sources.fixture.ts';
import { Downloader, refusalOfAddress } from './download.ts';

/** A site with a file for each way of answering, and a second host that it redirects to. */
async function hosts() {
  const asked: string[] = [];
  const other = await listen((request, response) => {
    asked.push(`other ${request.url}`);
    response.end(PIXEL);
  });
  const home = await listen(({ url = '' }, response) => {
    asked.push(url);
    if (url.includes('moved')) response.writeHead(302, { location: `${other}/moved.png` }).end();
    else if (url.includes('gone')) response.writeHead(404).end();
    else if (url.includes('page')) response.end('<!doctype html><p>Sign in</p>');
    else if (url.includes('slow')) response.write(PIXEL);
    else response.end(PIXEL);
  });
  const file = (...urls: string[]) =>
    wxr(
      urls.map((url, at) =>
        wxrItem(at + 1, `F${at}`, { post_type: 'attachment', status: 'inherit', attachment_url: url }),
      ),
      { home },
    );
  return { asked, home, other, file };
}

const stored = async (galley) => [...(await galley.files()).keys()].flatMap((path) => /\w+\.png$/.exec(path) ?? []);

it("downloads only on request, only from the export's own site or a listed host, and each file once", async () => {
  const { asked, home, other, file } = await hosts();
  const { take, galley } = await importer();
  const source = file(
    `${home}/own.png`,
    `${home}/moved.png`,
    `${other}/foreign.png`,
    `${home}/gone.png`,
    `${home}/page.png`,
  );
  await take('a.xml', source);
  expect((await take('a.xml', source, { fetchMedia: true, dryRun: true })).counts.update).toBe(4);
  expect(asked).toEqual([]);

  const { warnings } = await take('a.xml', source, { fetchMedia: true });
  expect(await stored(galley)).toEqual(['own.png']);
  expect(asked.join()).not.toContain('other');
  expect(warnings.map(({ message }) => message).join()).toMatch(/--media-host.*answered 404.*something other/);

  await take('a.xml', source, { fetchMedia: true, mediaHosts: [new URL(other).host] });
  expect((await stored(galley)).sort()).toEqual(['foreign.png', 'moved.png', 'own.png']);
  expect(asked.filter((url) => url === '/own.png')).toHaveLength(1);
});

it('imports a post without a featured image that may not be fetched, and adds it later', async () => {
  const { home } = await hosts();
  const { take, items } = await importer();
  const posts = JSON.stringify([{ slug: 'a', type: 'page', featured_image: `${home}/dot.png` }]);
  expect((await take('a.json', posts)).warnings.at(-1)?.message).toContain('--fetch-media');
  await take('a.json', posts, { fetchMedia: true, siteUrl: home });
  expect((await items())['pages/a'].meta).toEqual({ _thumbnail_id: '{{@id:attachments/dot-png}}' });
  expect((await take('a.json', posts)).commit).toBeNull();
});

it('gives up on a file that is too large or too slow, and keeps an editor out of private networks', async () => {
  const { home, asked } = await hosts();
  const { host, port } = new URL(home);
  const get = (url: string, rules: object) => {
    const downloader = new Downloader({ hosts: [host, `localhost:${port}`], allowsPrivate: true, ...rules });
    onTestFinished(() => downloader.close());
    return downloader.get(url, 'a.png');
  };
  await expect(get(`${home}/slow`, { maxBytes: 10 })).rejects.toThrow('larger than');
  await expect(get(`${home}/slow`, { timeoutMs: 200 })).rejects.toThrow('took longer');
  for (const origin of [home, `http://localhost:${port}`])
    await expect(get(`${origin}/private`, { allowsPrivate: false })).rejects.toThrow('private network');
  expect(asked).not.toContain('/private');
});

it('takes no link-local address for a site, whoever asks', () => {
  expect(
    ['169.254.0.1', 'fe80::1', '::ffff:169.254.0.1'].map((address) => refusalOfAddress(address, true)),
  ).not.toContain(undefined);
});

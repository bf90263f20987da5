import { expect, it } from 'vitest';
import { importer } from '../../../../../test/harness/imports.ts';
import { wxr, wxrItem } from '../sources.fixture.ts';

const EMPTY = '{"version": 3, "isGlobalStylesUserThemeJSON": true }';
const colored = (text: string) =>
  JSON.stringify({ styles: { color: { text } }, isGlobalStylesUserThemeJSON: true, version: 3 });
const KEY = 'site-editor/global-styles/bakery';

const styles = (id: number, content: string, { theme = 'bakery', ...columns }: Record<string, string> = {}) =>
  wxrItem(id, 'Custom Styles', {
    post_type: 'wp_global_styles',
    post_name: `wp-global-styles-${theme}-${id}`,
    post_date: `2024-03-0${id} 09:30:00`,
    content,
    more: `<category domain="wp_theme" nicename="${theme}"><![CDATA[${theme}]]></category>`,
    ...columns,
  });

async function stylesAfter(...imports: [string[], object?][]) {
  const { take, items } = await importer();
  const results = [];
  for (const [at, [parts, options]] of imports.entries())
    results.push(await take('site.xml', wxr(parts, { home: `https://site-${at}.example.test` }), options));
  const texts = Object.entries(await items()).map(([key, { content }]) => [key, [content].flat().join('')]);
  return { texts: Object.fromEntries(texts), warnings: results.at(-1)?.warnings, counts: results.at(-1)?.counts };
}

it.each([
  ['before', [styles(1, EMPTY), styles(2, colored('red'))], 1],
  ['after', [styles(1, colored('red')), styles(2, EMPTY)], 2],
  ['with empty groups', [styles(1, colored('red')), styles(2, '{"styles":{},"settings":[],"version":3}')], 2],
  ['under the same slug', [1, 2].map((id) => styles(id, id > 1 ? EMPTY : colored('red'), { post_name: 'same' })), 2],
])('leaves out the empty global styles of a theme, %s, and says so', async (_, parts, id) => {
  const { texts, warnings, counts } = await stylesAfter([parts]);
  expect(texts).toEqual({ [KEY]: colored('red') });
  expect(counts).toMatchObject({ create: 1, duplicate: 1 });
  expect(warnings?.find(({ code }) => code === 'styles_left_out')?.message).toContain(
    `empty ones of wp_global_styles ${id}`,
  );
});

it('takes the styles that WordPress would show, for each theme', async () => {
  const parts = [
    styles(1, colored('old')),
    styles(2, colored('shown')),
    styles(3, colored('hidden'), { status: 'private' }),
    styles(4, colored('other'), { theme: 'cafe' }),
  ];
  expect((await stylesAfter([parts])).texts).toEqual({
    [KEY]: colored('shown'),
    'site-editor/global-styles/cafe': colored('other'),
  });
});

it("replaces the branch's empty styles with those of a source", async () => {
  const { texts } = await stylesAfter([[styles(1, EMPTY)]], [[styles(2, colored('red'))]]);
  expect(texts).toEqual({ [KEY]: colored('red') });
});

it("keeps the branch's styles from a source's empty ones, even where the source is to win", async () => {
  const { texts, warnings } = await stylesAfter(
    [[styles(1, colored('red'))]],
    [[styles(2, EMPTY)], { onConflict: 'source' }],
  );
  expect(texts).toEqual({ [KEY]: colored('red') });
  expect(warnings?.map(({ code }) => code)).toContain('styles_left_out');
});

it('reports an entry that would take a place which no other slug can free', async () => {
  const { take, items } = await importer();
  await take('a.xml', wxr([styles(1, colored('red')), styles(2, colored('blue'), { theme: 'cafe' })]));
  const { faults } = await take('b.xml', wxr([styles(2, colored('green'))]));
  expect(faults.map(({ message }) => message)).toEqual([expect.stringContaining(`wordpress/${KEY}.json`)]);
  expect([(await items())[KEY].content].flat().join('')).toBe(colored('red'));
});

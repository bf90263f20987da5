import { expect, it } from 'vitest';
import { refuseInnerAddress, siteAddress } from './site-address.ts';

it.each([
  ['example.com', 'https://example.com'],
  ['example.com:8443/blog/', 'https://example.com:8443/blog'],
  ['https://example.com/wp-admin/edit.php?post_type=page', 'https://example.com'],
  ['https://example.com/blog/wp-login.php?redirect_to=x', 'https://example.com/blog'],
  ['https://example.com/wp-json/wp/v2', 'https://example.com'],
])('takes %s for %s', (text, address) => {
  expect(siteAddress(text, false)).toBe(address);
});

it("accepts a site's home, the folder of its core and an internal name, but no other path", () => {
  const info = { name: 'Live', addresses: { home: 'https://example.com', admin: 'https://example.com/wp/wp-admin' } };
  const check = (url) => () => refuseInnerAddress(url, info);
  for (const url of ['https://example.com', 'https://example.com/wp', 'http://internal/site'])
    expect(check(url)).not.toThrow();
  expect(check('https://example.com/stagign')).toThrow('a path inside "Live" at https://example.com');
});

import { GalleyError } from '@galley/errors';
import type { SiteInfo } from '@galley/wordpress';
import { checkedAddress } from '../../access/checked-address.ts';

const BARE_HOST = /^[\w-]+(\.[\w-]+)+(:\d+)?(\/|$)/;
const WORDPRESS_PATH = /\/(wp-admin(\/.*)?|wp-login\.php|wp-json(\/.*)?|index\.php)$/;

/** A site's address, from whatever was copied out of the browser. */
export function siteAddress(text: string, allowHttp: boolean): string {
  const url = checkedAddress(BARE_HOST.test(text) ? `https://${text}` : text, allowHttp);
  return url.origin + url.pathname.replace(WORDPRESS_PATH, '').replace(/\/+$/, '');
}

/** WordPress answers for any path below its home, so a misspelt example.com/staging would connect the live site. */
export function refuseInnerAddress(url: string, { name, addresses: { home, admin } }: SiteInfo): void {
  if (!url.startsWith(`${home}/`) || admin.startsWith(`${url}/`)) return;
  throw new GalleyError({
    code: 'inside_site',
    kind: 'usage',
    message: `${url} is not a site of its own. It is a path inside "${name}" at ${home}.`,
    hint: `If that is the site you mean, give ${home} as its address. Otherwise check the spelling.`,
  });
}

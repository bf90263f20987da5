const PENDING_KEY = 'galley-pending-site';

export interface SiteDraft {
  name: string;
  url: string;
  user: string;
  password: string;
}

const BLANK: SiteDraft = { name: '', url: '', user: '', password: '' };

/** WordPress hands a password back only to an HTTPS address. Otherwise it shows the password, for pasting. */
export const canRedirectBack = (): boolean => location.protocol === 'https:';

/** WordPress's own screen for approving an application password. Undefined while the address is not one. */
export function approvalUrl(address: string): string | undefined {
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) return undefined;
  const { origin, pathname } = new URL(address);
  const home = origin + pathname.replace(/\/(wp-admin(\/.*)?|wp-login\.php)?$/, '');
  const here = `${location.origin}/setup`;
  // WordPress refuses a name that one of the user's passwords has already.
  const name = `Galley, ${new Date().toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' })}`;
  const query = new URLSearchParams({ app_name: name, ...(canRedirectBack() && { success_url: here }) });
  return `${home}/wp-admin/authorize-application.php?${query}`;
}

export function rememberForReturn({ name, url }: SiteDraft): void {
  sessionStorage.setItem(PENDING_KEY, JSON.stringify({ name, url }));
}

export const forgetReturn = (): void => sessionStorage.removeItem(PENDING_KEY);

/** The site's address is the one that was typed here, never the one in the link, which anybody could have made. */
export function draftOnReturn(query: URLSearchParams): SiteDraft {
  const pending = sessionStorage.getItem(PENDING_KEY);
  if (!pending) return BLANK;
  return { ...JSON.parse(pending), user: query.get('user_login') ?? '', password: query.get('password') ?? '' };
}

import { cli, combine, type GalleyError, guidance, RETRY, thenRetry, upstream } from '@galley/errors';
import { type Credentials, PROTOCOL } from './protocol.ts';

export interface Reply {
  status: number;
  headers: Headers;
  text: string;
}

const START = /\{\s*"galley":/g;
const END = /"galleyEnd":\s*true\s*\}/g;

const INSTALL_HINT = guidance({
  advice: 'Download the bridge. In WordPress, upload and activate it under Plugins, Add New, Upload Plugin.',
  hint: cli`Run ${{ action: 'install_bridge' }}, then upload and activate it under Plugins > Add New.`,
});
const PASSWORD_HINT = guidance({
  advice: 'Approve a new application password in WordPress. The password that you sign in with does not work.',
  hint: 'Make an application password under Users > Profile in WordPress (the sign-in password does not work), and pass it with --password-stdin.',
});
const USER_HINT = guidance({ advice: 'Check the WordPress user.', hint: 'Check --user.' });
const COPY_HINT = guidance({
  advice: "If another site's database was copied over this one, it brought that site's accounts and passwords.",
  hint: cli`If another site's database was copied over this one, it brought that site's accounts and passwords: give a new one with ${{ action: 'change_password' }}.`,
});

/** The bridge's result, found amid whatever else the site printed. Throws an error that names the cause otherwise. */
export function readReply(reply: Reply, site: Credentials): { result: unknown; noise: string } {
  const start = [...reply.text.matchAll(START)].at(-1)?.index;
  const isBlank =
    reply.status === 200 && reply.text.trim() === '' && reply.headers.get('content-type')?.includes('json');
  if (start === undefined && !isBlank) throw diagnose({ ...reply, text: withoutPassword(reply.text, site) }, site);
  const end = [...reply.text.matchAll(END)].map((match) => match.index + match[0].length).at(-1) ?? 0;
  const envelope = parse(reply.text.slice(start, end));
  if (!envelope) {
    const hint = combine`${RETRY}. If it recurs, look for a fatal error in the site's PHP log.`;
    throw upstream('reply_cut_off', `The reply from ${site.url} was cut off.`, hint);
  }
  if (envelope.galley !== PROTOCOL) throw otherVersion(site, Number(envelope.galley) > PROTOCOL);
  if (envelope.error) {
    const { code, message } = envelope.error as { code: string; message: string };
    const hint = code === 'option_not_allowed' ? 'Leave that option out.' : thenRetry('Put that right on the site');
    throw upstream(code, `${site.url}: ${message}`, hint);
  }
  const noise = withoutPassword(reply.text.slice(0, start) + reply.text.slice(end), site);
  return { result: envelope.result, noise: excerpt(noise) };
}

/** A debugging page may print the request back, and part of it ends up in a message. */
function withoutPassword(text: string, { user, password }: Credentials): string {
  const encoded = Buffer.from(`${user}:${password}`).toString('base64');
  return (password.length < 8 ? text : text.replaceAll(password, '…')).replaceAll(encoded, '…');
}

export function otherVersion({ url }: Credentials, newer: boolean): GalleyError {
  const message = `${url} has a Galley bridge of another version, ${newer ? 'newer' : 'older'} than this Galley.`;
  return upstream('bridge_version', message, newer ? 'Update Galley.' : INSTALL_HINT);
}

function parse(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function excerpt(html: string): string {
  return html
    .slice(0, 20_000)
    .replace(/<(style|script|head)\b.*?<\/\1>|<[^<>]*>/gis, ' ')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, 160);
}

function diagnose({ status, headers, text }: Reply, site: Credentials): GalleyError {
  const { url } = site;
  const location = headers.get('location');
  if (status >= 300 && status < 400 && location) {
    const target = URL.canParse(location, url) ? new URL(location, url).href.replace(/\/?(\?.*)?$/, '') : location;
    const hint = guidance({
      advice: "If that is the site's address, enter it. Galley sends no password after a redirect.",
      hint: `If that is the site's address, use --url ${target}. Galley sends no password after a redirect.`,
    });
    return upstream('site_redirects', `${url} redirects to ${target}.`, hint);
  }
  const wordpress = parse(text.slice(text.indexOf('{"code":'), text.lastIndexOf('}') + 1));
  if (wordpress && status < 500) return diagnoseWordPress(String(wordpress.code), String(wordpress.message), site);

  const said = excerpt(text) ? `HTTP ${status}, "${excerpt(text)}"` : `HTTP ${status}`;
  if (status === 413)
    return upstream('body_too_large', `${url} refuses even small requests (${said}).`, 'Ask the host.');
  if (status === 429 || status === 502 || status === 503 || status === 504) {
    return upstream('site_unavailable', `${url} is not available (${said}).`, combine`${RETRY} later.`);
  }
  if (status >= 500) {
    const hint = thenRetry("Look for a fatal error in the site's PHP log");
    return upstream('site_failed', `${url} failed (${said}).`, hint);
  }
  if (status === 401) {
    const hint = 'Exempt requests with rest_route=/galley/ from it; WordPress checks their password itself.';
    return upstream('site_behind_login', `${url} is behind a password prompt of the web server (${said}).`, hint);
  }
  if ([403, 406, 412, 418, 419].includes(status) || headers.has('cf-mitigated')) {
    const hint = thenRetry('Allow POST requests with rest_route=/galley/ in the firewall');
    return upstream('firewall', `A firewall in front of ${url} probably blocked the request (${said}).`, hint);
  }
  if (/\/wp-(content|includes|json)\//.test(text) || headers.get('link')?.includes('api.w.org')) {
    const hint =
      'Use the address under Settings > General, and exempt the REST API from maintenance or privacy plugins.';
    return upstream(
      'rest_unavailable',
      `${url} answered with a page, not with WordPress's REST API (HTTP ${status}).`,
      hint,
    );
  }
  const hint = 'Use the address under Settings > General in WordPress.';
  return upstream('not_wordpress', `${url} does not look like a WordPress site (${said}).`, hint);
}

function diagnoseWordPress(code: string, message: string, { url, user }: Credentials): GalleyError {
  switch (code) {
    case 'rest_no_route':
      return upstream(
        'bridge_missing',
        `The Galley bridge plugin is not installed and active on ${url}.`,
        INSTALL_HINT,
      );
    case 'incorrect_password':
    case 'galley_wrong_password':
      return upstream(
        'wrong_password',
        `${url} does not accept this application password for ${user}.`,
        combine`${PASSWORD_HINT} ${COPY_HINT}`,
      );
    case 'invalid_username':
    case 'invalid_email':
      return upstream(
        'wrong_password',
        `${url} has no user ${user}, so the password was refused.`,
        combine`${USER_HINT} ${COPY_HINT}`,
      );
    case 'galley_too_few_rights':
      return upstream(
        'too_few_rights',
        `${user} has too few rights on ${url}. ${message}`,
        'Use an administrator (on multisite, a super admin), on a site without DISALLOW_UNFILTERED_HTML.',
      );
    case 'galley_no_credentials':
      return upstream(
        'authorization_dropped',
        `The server of ${url} drops the Authorization header, and X-Galley-Authorization too.`,
        'Have the host pass either on to PHP. On Apache, `CGIPassAuth On` in .htaccess does that.',
      );
    case 'galley_passwords_off':
    case 'application_passwords_disabled':
    case 'application_passwords_disabled_for_user':
      return upstream(
        'passwords_off',
        `Application passwords are turned off on ${url}.`,
        'WordPress offers them only over HTTPS or with WP_ENVIRONMENT_TYPE "local", and security plugins can turn them off.',
      );
    default:
      return upstream(
        'rest_refused',
        `WordPress at ${url} refused the request: ${excerpt(message)} (${code}).`,
        'Check the password, and allow the REST namespace galley/v1 in security plugins.',
      );
  }
}

import { GalleyError, type Guidance, guidance } from '@galley/errors';

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;

/** An address that Galley will send a credential to. */
export function checkedAddress(text: string, allowHttp: boolean): URL {
  const refuse = (code: string, message: string, hint: string | Guidance) =>
    new GalleyError({ code, kind: 'usage', message, hint });
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw refuse('invalid_url', 'That is not an HTTP or HTTPS address.', 'Give it in full, as in https://example.com.');
  }
  if (url.password || url.username) {
    throw refuse(
      'credentials_in_url',
      'The address has credentials in it.',
      'Remove them, and pass the secret on standard input.',
    );
  }
  if (url.protocol === 'http:' && !allowHttp && !LOOPBACK.test(url.hostname)) {
    const message = `Plain HTTP would send the credentials to ${url.host} unencrypted.`;
    throw refuse(
      'plain_http',
      message,
      guidance({
        advice: 'Use an address that starts with https://, or allow plain HTTP on a network that you trust.',
        hint: 'Use https://, or add --allow-http on a network that you trust.',
      }),
    );
  }
  return url;
}

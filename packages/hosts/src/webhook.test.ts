import { createHmac } from 'node:crypto';
import { expect, it } from 'vitest';
import { isAuthentic } from './webhook.ts';

const body = Buffer.from('Hello, World!');

it("accepts the example in GitHub's documentation, and no other body or secret", () => {
  const headers = { 'x-hub-signature-256': 'sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17' };
  expect(isAuthentic({ headers, body }, "It's a Secret to Everybody")).toBe(true);
  expect(isAuthentic({ headers, body: Buffer.from('Hello, World?') }, "It's a Secret to Everybody")).toBe(false);
  expect(isAuthentic({ headers, body }, 'Another secret')).toBe(false);
});

it("accepts GitLab's secret token, and nothing that is unsigned", () => {
  expect(isAuthentic({ headers: { 'x-gitlab-token': 'the secret' }, body }, 'the secret')).toBe(true);
  expect(isAuthentic({ headers: { 'x-gitlab-token': 'the secre' }, body }, 'the secret')).toBe(false);
  expect(isAuthentic({ headers: {}, body }, 'the secret')).toBe(false);
});

it("accepts GitLab's signature while it is fresh", () => {
  const key = Buffer.from('thirty-two bytes of signing key!');
  const signedAgo = (seconds: number, signingKey = key) => {
    const time = String(Math.floor(Date.now() / 1000) - seconds);
    const signature = createHmac('sha256', signingKey).update(`event-1.${time}.${body}`).digest('base64');
    const headers = {
      'webhook-id': 'event-1',
      'webhook-timestamp': time,
      'webhook-signature': `v1,b2xk v1,${signature}`,
    };
    return { headers, body };
  };
  const secret = `whsec_${key.toString('base64')}`;
  expect(isAuthentic(signedAgo(0), secret)).toBe(true);
  expect(isAuthentic(signedAgo(3600), secret)).toBe(false);
  expect(isAuthentic(signedAgo(0, Buffer.alloc(0)), 'not a signing token')).toBe(false);
});

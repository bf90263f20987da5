import { expect, it } from 'vitest';
import { exportItem } from '../item-file.ts';
import { postRows, source } from '../site.fixture.ts';
import { LocalValues } from './local-values.ts';

const PAGE = 'pages/title';
const [STAGING, LIVE, OTHER] = ['6LcStaging4711', '6LcLive0815', '6LcOther2024'];
const noSecrets = () => undefined;
const captcha = (id: string, secret: string, theme = 'light') =>
  `<!-- wp:kadence/advanced-form-captcha {"uniqueID":"${id}","recaptchaSiteKey":"6LcSite42","recaptchaSecretKey":"${secret}","theme":"${theme}"} /-->`;
const page = (...content: string[]) => ({ content });
const HELD = '{{@secret}}';
const local = new LocalValues({});

it("holds back a secret among a block's attributes, and says so", () => {
  const content = `<p>Write to us.</p>\n${captcha('a', STAGING)}`;
  const { item, exporter } = exportItem(PAGE, postRows({ content }), source);
  expect(item.content).toEqual(['<p>Write to us.</p>', captcha('a', HELD)]);
  expect(JSON.stringify([...exporter.notices])).toContain('kadence/advanced-form-captcha.recaptchaSecretKey');
});

it("holds it back in a widget's blocks too", () => {
  const area = (secret: string) => ({ widgets: [{ type: 'block', settings: { content: captcha('a', secret) } }] });
  const stored = local.withhold('widgets/footer', area(STAGING));
  expect(stored).toEqual(area(HELD));
  expect(local.restore('widgets/footer', stored, area(LIVE), noSecrets)).toEqual(area(LIVE));
});

it("keeps each of a site's secrets with its block when that is moved and edited, and gives none to a new block", () => {
  const live = page(captcha('a', LIVE), captcha('b', OTHER));
  const stored = page(captcha('c', HELD), captcha('b', HELD), captcha('a', HELD, 'dark'));
  expect(local.restore(PAGE, stored, live, noSecrets).content).toEqual([
    captcha('c', ''),
    captcha('b', OTHER),
    captcha('a', LIVE, 'dark'),
  ]);
});

it('lets it travel, or takes it from the environment, where a rule says so', () => {
  const spot = { postContent: 'page', path: '*.recaptchaSecretKey' };
  const whole = page(captcha('a', STAGING));
  expect(new LocalValues({ notSecret: [spot] }).withhold(PAGE, whole)).toBe(whole);
  const named = new LocalValues({ secrets: [{ ...spot, name: 'CAPTCHA' }] });
  const restored = named.restore(PAGE, named.withhold(PAGE, whole), undefined, () => 'a-->b');
  expect(restored.content).toEqual([captcha('a', 'a--\\u003eb')]);
});

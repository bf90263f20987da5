import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LocalValues } from './local-values.ts';
import { looksLikeSecret } from './secret-shapes.ts';

const REFERENCE = 'options/acme';
const noSecrets = () => undefined;

it('gives a site back exactly what it had, whatever was withheld', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('word', 'hunter2-4711', '', 7, true),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', 'mode', 'api_key'), tie('value'), { minKeys: 1, noNullPrototype: true }),
    ),
  }));
  const local = new LocalValues({
    local: [
      { option: 'acme', path: '**.mode' },
      { option: 'acme', path: '1' },
    ],
  });
  fc.assert(
    fc.property(value, (value) => {
      const live = { name: 'acme', value };
      const stored = JSON.stringify(local.withhold(REFERENCE, live));
      expect(stored).not.toMatch(/"mode"|"api_key":"hunter/);
      expect(local.restore(REFERENCE, JSON.parse(stored), live, noSecrets)).toEqual(live);
    }),
    { seed: 6, numRuns: 500 },
  );
});

it("keeps a site's secret where the branch has none, or an empty one", () => {
  const live = { title: 'A', meta: { crm_api_key: 'live-4a7f9c21', form: { secret: 'live-99aa11bb' } } };
  const stored = { title: 'B', meta: { form: { secret: '' } } };
  expect(new LocalValues({}).restore('pages/a', stored, live, noSecrets)).toEqual({ ...live, title: 'B' });
});

it('lets a value travel that a rule says is no secret', () => {
  const item = { name: 'acme', value: { api_key: 'public-4a7f9c21' } };
  expect(new LocalValues({ notSecret: [{ option: 'acme' }] }).withhold(REFERENCE, item)).toBe(item);
});

it.each([
  ['smtp_pass', 'c0rrect-horse', true],
  ['apiKey', 'aBcDeFgHiJ', true],
  ['anything', `sk_live_${'a'.repeat(24)}`, true],
  ['license', '0f3a9c11d27b44e8a0c5', true],
  ['license', 'GPL-2.0-or-later', false],
  ['show_password', 'disabled', false],
  ['password', 'Enter your password', false],
  ['_api_key', 'field_5f3a9c11', false],
  ['compass', 'north-2-west', false],
])('judges %s = %s', (name, text, verdict) => {
  expect(looksLikeSecret(name, text)).toBe(verdict);
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { importItem } from '../item-file.ts';
import { target } from '../site.fixture.ts';
import { LocalValues } from './local-values.ts';

const OPTION = 'options/acme';
const noSecrets = () => undefined;
const option = (value: string) => ({ name: 'acme', value });
const local = new LocalValues({
  local: [
    { option: 'acme', path: '**.mode' },
    { option: 'acme', path: '1' },
  ],
  secrets: [{ option: 'acme', path: 'crm.login', name: 'CRM' }],
});

it('gives a site back the JSON that it had, whatever was withheld', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('wo"rd', 'hunter2-4711', '', 7, true),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', 'id', 'mode', 'api_key'), tie('value'), { noNullPrototype: true }),
    ),
  }));
  const withPlainIds = (key: string, inner: unknown) => (key === 'id' ? 7 : inner);
  fc.assert(
    fc.property(value, fc.constantFrom(0, 2), (value, indent) => {
      const text = JSON.stringify({ a: value }, withPlainIds, indent);
      const stored = local.withhold(OPTION, option(text));
      expect(stored.value).not.toMatch(/"mode"|"api_key": ?"hunter/);
      const restored = local.restore(OPTION, stored, option(text), noSecrets);
      expect(JSON.parse(String(restored.value))).toEqual(JSON.parse(text));
      if (!text.includes('"mode"')) expect(restored.value).toBe(text);
    }),
    { seed: 14, numRuns: 500 },
  );
});

it('leaves every other byte as it is, and takes a named secret from the environment', () => {
  const stored = local.withhold(OPTION, option(' {"u":"a\\/\\u00e9", "mode":1, "n":1.50,"crm":{"login":"ann"}}\n'));
  expect(stored.value).toBe(' {"u":"a\\/\\u00e9", "n":1.50,"crm":{"login":"{{@secret:CRM}}"}}\n');
  expect(local.restore(OPTION, stored, option('{"mode":2}'), () => 'b"ob').value).toBe(
    ' {"u":"a\\/\\u00e9", "n":1.50,"crm":{"login":"b\\"ob"},"mode":2}\n',
  );
});

it('keeps a secret with its element when that is moved, and gives it to no other', () => {
  const live = option('{"a":[{"id":"x","api_key":"live-4a7f9c21"}]}');
  const stored = option('{"a":[{"id":"y","api_key":"{{@secret}}","in":[{"id":"x","api_key":"{{@secret}}"}]}]}');
  expect(local.restore(OPTION, stored, live, noSecrets).value).toBe(
    '{"a":[{"id":"y","api_key":"","in":[{"id":"x","api_key":"live-4a7f9c21"}]}]}',
  );
});

it('writes nothing for a placeholder that was not filled in', () => {
  const { rows } = importItem(OPTION, option('["{{@secret}}","{{@local}}"]'), target);
  expect(JSON.stringify(rows)).toContain(JSON.stringify('["",""]'));
});

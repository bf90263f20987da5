import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { faultOfReference } from '../references/rule-schemas.ts';
import { bridgeGrants } from './bridge-grants.ts';
import { profileFiles } from './built-in.ts';
import { faultOfDocument } from './documents.ts';
import { profileKind } from './profile.ts';
import { parseProfile } from './profile-file.ts';
import { Profiles } from './profiles.ts';

const parse = (fields: object, id = 'acme') =>
  parseProfile(
    `galley-profiles/${id}.json`,
    Buffer.from(JSON.stringify({ id, label: 'Acme', signs: ['plugin:acme'], ...fields }, null, 2)),
  );
const table = (name: string, more = {}) => ({ name, id: 'id', title: ['title'], ...more });

describe('the built-in profiles', () => {
  it('are the files of their folder', () => {
    const files = readdirSync(new URL('../../profiles', import.meta.url));
    expect(profileFiles.map(({ id }) => `${id}.json`).sort()).toEqual(files.sort());
  });

  it.each(profileFiles)('fit the schema: $id', (profile) => {
    expect(profileKind.schema.parse(profile)).toEqual(profile);
    expect((profile.references ?? []).filter(faultOfReference)).toEqual([]);
    expect((profile.documents ?? []).filter(faultOfDocument)).toEqual([]);
  });

  it('are what the bridge ships, after `npm run schemas`', () => {
    const shipped = readFileSync(new URL('../../../../apps/bridge/plugin/built-in.json', import.meta.url), 'utf8');
    expect(JSON.parse(shipped)).toEqual(bridgeGrants());
  });
});

describe("a repository's profile", () => {
  it.each([
    ['a table of WordPress', { tables: [table('users')] }, 'a table of WordPress'],
    ['one in capitals', { tables: [table('Options')] }, 'a table of WordPress'],
    ["another site's table", { tables: [table('2_posts')] }, 'a table of WordPress'],
    ['one as a child', { tables: [table('a', { children: [{ name: 'usermeta', parent: 'user_id' }] })] }, 'usermeta'],
    ['SQL in a name', { tables: [table('a; DROP TABLE b')] }, 'tables'],
    ['a regular expression', { references: [{ postMeta: 'a', pattern: '(a+)+$', to: 'post' }] }, 'has a pattern'],
    ["the bridge's code", { overlay: 'language' }, 'built-in'],
    ['every option', { options: ['*'] }, 'options'],
    ['a rule with no place', { references: [{ to: 'post' }] }, 'exactly one of'],
    [
      'a flat document with no parents',
      { documents: [{ shape: 'flat', postMeta: 'a', encoding: 'json', id: 'id' }] },
      'needs "parent"',
    ],
    ['an unknown field', { hook: 'acme_save' }, 'hook'],
  ])('cannot name %s', (_, fields, reason) => {
    expect(() => parse(fields)).toThrow(reason);
  });

  it('must be named as its file is', () => {
    expect(() => parse({ id: 'other' })).toThrow('must be "acme"');
  });

  it("cannot refer to an undeclared table, or declare another profile's", () => {
    const unknown = parse({ references: [{ shortcode: 'a', path: 'id', to: 'table:forms' }] });
    expect(() => Profiles.of({ profiles: [unknown] })).toThrow('no profile has under "tables"');
    const twins = ['one', 'two'].map((id) => parse({ tables: [table('forms')] }, id));
    expect(() => Profiles.of({ profiles: twins })).toThrow('as another profile does');
  });

  it('adds to the built-in one with its ID', () => {
    const profiles = Profiles.of({ profiles: [parse({ records: ['acme_order'] }, 'woocommerce')] });
    expect(['acme_order', 'shop_order', 'product'].map((type) => profiles.holdsRecords(type))).toEqual([
      true,
      true,
      false,
    ]);
  });
});

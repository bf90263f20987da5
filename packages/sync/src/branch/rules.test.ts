import { describe, expect, it } from 'vitest';
import { TestGalley } from '../../../../test/harness/galley.ts';
import { repo, repository } from './branches.fixture.ts';

const quote = { shortcode: 'acme_quote', path: 'source', to: 'post' };
const projectOf = async (galley: TestGalley) => JSON.parse((await galley.files()).get('galley.json') ?? 'null');
const commitsOf = async (galley: TestGalley) => (await galley.call('log', repo)).commits.length;

describe('rules', () => {
  it('are added once, in whichever order of keys, and leave the rest of galley.json alone', async () => {
    const { galley } = await repository({ 'galley.json': '{"format": 1, "later": 5, "options": ["acme_a"]}' });
    const added = await galley.call('addRules', {
      ...repo,
      rules: { references: [quote], options: ['acme_a', 'acme_b'] },
    });
    expect(added.added).toEqual({ references: [quote], options: ['acme_b'] });
    expect(await projectOf(galley)).toEqual({
      format: 1,
      later: 5,
      options: ['acme_a', 'acme_b'],
      references: [quote],
    });

    const again = { references: [{ to: 'post', path: 'source', shortcode: 'acme_quote' }] };
    expect((await galley.call('addRules', { ...repo, rules: again })).commit).toBeNull();
    expect(await commitsOf(galley)).toBe(2);

    await galley.call('removeRules', { ...repo, rules: again });
    expect((await galley.call('removeRules', { ...repo, rules: again })).commit).toBeNull();
    expect((await galley.call('listRules', repo)).rules).toEqual({ later: 5, options: ['acme_a', 'acme_b'] });
  });

  it('start an empty branch, and replace a reference that named another kind of thing', async () => {
    const galley = await TestGalley.forThisTest();
    await galley.call('addRules', { ...repo, rules: { references: [quote], commentAddresses: true } });
    const term = { ...quote, to: 'term' };
    expect((await galley.call('addRules', { ...repo, rules: { references: [term] } })).removed).toEqual({
      references: [quote],
    });
    await galley.call('removeRules', { ...repo, rules: { commentAddresses: true } });
    expect(await projectOf(galley)).toEqual({ format: 1, references: [term] });
  });

  it('start no branch by a slip in its name', async () => {
    const { galley } = await repository({});
    const refusal = await galley.refusal('addRules', { ...repo, branch: 'mian', rules: { references: [quote] } });
    expect(refusal.code).toBe('unknown_commit');
  });

  it.each([
    [{}, 'No rule was given'],
    [quote, 'no field "shortcode"'],
    [{ references: [{ to: 'post' }] }, 'references.0'],
    [{ options: 'acme' }, 'options must be array'],
  ])('refuse %j, and commit nothing', async (rules, fault) => {
    const { galley } = await repository({});
    const refusal = await galley.refusal('addRules', { ...repo, rules });
    expect(refusal).toMatchObject({ code: 'invalid_rules', kind: 'usage', message: expect.stringContaining(fault) });
    expect(await commitsOf(galley)).toBe(1);
  });
});

describe('a profile', () => {
  const profile = { id: 'acme', label: 'Acme', signs: ['plugin:acme'], references: [quote] };

  it('is added, replaced and removed, each by one commit', async () => {
    const galley = await TestGalley.forThisTest();
    const { profiles } = await galley.call('addProfile', { ...repo, profile });
    expect(profiles).toEqual([{ id: 'acme', path: 'galley-profiles/acme.json' }]);
    expect((await galley.call('addProfile', { ...repo, profile })).commit).toBeNull();
    await galley.call('addProfile', { ...repo, profile: { ...profile, label: 'Acme Pro' } });
    expect((await galley.files()).get('galley-profiles/acme.json')).toContain('Acme Pro');
    await galley.call('removeProfile', { ...repo, id: 'acme' });
    expect([...(await galley.files()).keys()]).toEqual(['galley.json']);
    expect(await commitsOf(galley)).toBe(3);
  });

  it.each([
    [{ id: '../galley' }, '"id"'],
    [{ signs: [] }, 'signs'],
    [{ references: [{ ...quote, to: 'table:acme_polls' }] }, 'table:acme_polls'],
  ])('with %j is refused', async (fields, fault) => {
    const galley = await TestGalley.forThisTest();
    expect((await galley.refusal('addProfile', { ...repo, profile: { ...profile, ...fields } })).message).toContain(
      fault,
    );
    expect((await galley.files()).size).toBe(0);
  });
});

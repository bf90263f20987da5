import { describe, expect, it } from 'vitest';
import { comparisonOf, itemAt, readWith, stepFor } from '../states.fixture.ts';
import { massRemovals, takenSlugs } from './obstacles.ts';
import { writeStages } from './order.ts';
import { isToBeWritten } from './overwriting.ts';

describe('an apply plans to write an item', () => {
  const flags = { plain: {}, force: { force: true }, prune: { prune: true } };
  const writtenWith = (item) =>
    Object.keys(flags)
      .filter((name) => isToBeWritten(item, flags[name]))
      .join(' ');

  it.each([
    ['that nobody changed', 'a a a', ''],
    ['that both sides changed alike', 'a b b', ''],
    ['that the branch changed', 'a a b', 'plain force prune'],
    ['that the branch added', '- - a', 'plain force prune'],
    ['that the branch removed', 'a a -', 'plain force prune'],
    ['that both sides changed', 'a b c', 'plain force prune'],
    ['that only an editor changed', 'a b a', ''],
    ['that only an editor removed', 'a - a', ''],
    ['that an editor added', '- a -', 'prune'],
  ])('%s (%s) with: %s', (_, versions, expected) => {
    expect(writtenWith(itemAt('pages/about', versions))).toBe(expected);
  });

  it('never, if it is a setting that the branch lacks, or cannot be read', () => {
    expect(writtenWith(itemAt('configuration/blogname', '- a -'))).toBe('');
    expect(writtenWith(itemAt('pages/about', '- a -', { problem: new Error('unreadable') }))).toBe('');
  });

  it('that a reset of the branch left uncommitted, only with force', () => {
    expect(writtenWith(itemAt('pages/about', 'a b a', { reclaimed: true }))).toBe('force');
  });

  it('whose file is missing from a site that is no clone, only with prune', () => {
    const object = { id: '7', slug: 'a.png', fingerprint: '', missing: true };
    expect(writtenWith(itemAt('attachments/a-png', 'a:file a:file a:file', { object }))).toBe('prune');
  });

  it('that a clone inherited, only with prune', () => {
    const base = { applied: 'a', exported: 'b', commit: '', inherited: 'live' };
    expect(writtenWith(itemAt('pages/about', 'a b a', { base }))).toBe('prune');
  });
});

describe('an apply stops', () => {
  it.each([
    [20, 20, false],
    [21, 209, true],
    [21, 210, false],
  ])('at removing %i of %i pages: %s', (removed, total, stops) => {
    const items = Array.from({ length: total }, (_, at) => itemAt(`pages/p${at}`, at < removed ? 'a a -' : 'a a a'));
    const steps = items.slice(0, removed).map((item) => stepFor(item));
    expect(massRemovals(comparisonOf(...items), steps)).toHaveLength(Number(stops));
  });

  it("at a slug that an editor's new page has, unless that page goes", () => {
    const own = itemAt('pages/offer-2', '- a -', readWith({ address: 'offer' }));
    const step = stepFor(itemAt('pages/offer', '- - b'), { address: 'offer' });
    const comparison = comparisonOf(own, step.item);
    expect(takenSlugs(comparison, [step])).toMatchObject([{ code: 'slug_taken', path: 'wordpress/pages/offer.json' }]);
    expect(takenSlugs(comparison, [step, stepFor(own)])).toEqual([]);
  });
});

it('an apply writes terms, files, parents, children and then settings', () => {
  const added = (reference, more = {}) => stepFor(itemAt(reference, '- - a'), more);
  const stages = writeStages([
    added('configuration/page_on_front'),
    added('pages/about/team', { parent: 'pages/about' }),
    added('pages/about'),
    stepFor(itemAt('pages/gone', 'a a -')),
    added('attachments/logo-png'),
    added('categories/news'),
  ]);
  expect(stages.map((stage) => stage.map(({ item }) => item.reference).join())).toEqual([
    'categories/news',
    'attachments/logo-png',
    'pages/about',
    'pages/about/team',
    'configuration/page_on_front',
  ]);
});

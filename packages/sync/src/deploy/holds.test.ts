import { expect, it } from 'vitest';
import type { HeldRelease } from '../state/releases.ts';
import { heldBack } from './holds.ts';

/** A name that starts with a capital is a page, and one that ends in + is new. */
function behind(held: string[], needs: Record<string, string[]>): string[] {
  const outgoing = Object.entries(needs).map(([reference, needs]) => ({
    reference,
    needs,
    isNew: reference.endsWith('+'),
    hasOwnPage: /^[A-Z]/.test(reference),
  }));
  return [...heldBack(new Map(held.map((reference) => [reference, {} as HeldRelease])), outgoing).keys()].sort();
}

it('holds back what needs a held page that is not there yet, however indirectly', () => {
  expect(behind(['Sale+'], { 'Sale+': [], 'pattern+': ['Sale+'], Home: ['pattern+'], About: ['Home'] })).toEqual([
    'Home',
    'Sale+',
    'pattern+',
  ]);
});

it('lets an item go that names a held page which is there already', () => {
  expect(behind(['About'], { About: [], menu: ['About'] })).toEqual(['About']);
});

it('lets a held picture go only if something else needs it', () => {
  const needs = { 'Sale+': ['logo+', 'tag+'], 'logo+': [], 'tag+': [], About: ['logo+'] };
  expect(behind(['Sale+', 'logo+', 'tag+'], needs)).toEqual(['Sale+', 'tag+']);
});

import { Profiles, sectionOf } from '@galley/content';
import { Warnings } from '../messages/warnings.ts';
import type { Comparison } from '../site/compare/comparison.ts';
import { type ItemState, statusOf } from '../site/compare/item-state.ts';
import type { Step } from './apply/step.ts';

/** An item by its three versions, such as "a b a": at the base, on the site and on the branch. A dash is absent. */
export function itemAt(reference: string, versions: string, more: Partial<ItemState> = {}): ItemState {
  const [was, live, branch] = versions.split(' ').map((version) => (version === '-' ? undefined : version));
  const base = was ? { applied: was, exported: was, commit: '' } : undefined;
  const object = live ? { id: reference, fingerprint: live, slug: reference.split('/').at(-1) } : undefined;
  const item = { reference, section: sectionOf(reference), object, base, live, branch, ...more } as ItemState;
  return { ...item, status: statusOf(item) };
}

export const readWith = (fields: object): Partial<ItemState> =>
  ({ read: { needs: [], templates: [], isPublished: true, ...fields } }) as Partial<ItemState>;

export const stepFor = (item: ItemState, more: Partial<Step> = {}): Step =>
  ({ item, version: item.branch, needs: [], templates: [], ...more }) as Step;

/** As much of a comparison as the decisions about its items read. */
export const comparisonOf = (...items: ItemState[]): Comparison =>
  ({
    items: new Map(items.map((item) => [item.reference, item])),
    baseline: { foreignBases: new Map() },
    branch: { snapshot: { items: new Map(), itemIfValid: () => undefined } },
    connection: {
      profiles: Profiles.builtIn,
      site: { name: 'live', domains: ['wordpress_pages'] },
      info: { theme: 'plain' },
    },
    context: { warnings: new Warnings() },
  }) as unknown as Comparison;

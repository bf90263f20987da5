import { groupBy, type Item, pathOf, sectionOf } from '@galley/content';
import { listOf } from '../../messages/wording.ts';
import type { Triple } from '../../state/merges.ts';
import type { Version } from '../../state/version.ts';
import { readItemIfValid, referencesIfValid, type Snapshot, storeItem } from '../snapshot.ts';
import { uniqueSlugOf } from '../unique-slugs.ts';
import type { ConflictLedger, Side } from './conflict-ledger.ts';

type View = keyof Triple | 'merged';

/** Conflicts between items: each merged well, and together they are wrong. */
export class CrossItemConflicts {
  readonly #adjusted = new Set<string>();

  constructor(
    private readonly triples: Map<string, Triple>,
    private readonly merged: Map<string, Version | undefined>,
    private readonly rest: Snapshot,
    private readonly ledger: ConflictLedger,
  ) {}

  /** Records the conflicts, changes `merged` as they are resolved, and returns what it changed. */
  settle(): Set<string> {
    if (this.#changedBy('ours').length > 0 && this.#changedBy('theirs').length > 0) {
      this.#settleRemovals('ours', 'theirs');
      this.#settleRemovals('theirs', 'ours');
      this.#settleLoops();
      this.#settleSlugs();
    }
    return this.#adjusted;
  }

  #changedBy(side: Side): string[] {
    return [...this.triples].filter(([, triple]) => triple[side] !== triple.base).map(([reference]) => reference);
  }

  #version(view: View, reference: string): Version | undefined {
    if (view === 'merged' && this.merged.has(reference)) return this.merged.get(reference);
    const triple = this.triples.get(reference);
    return triple && view !== 'merged' ? triple[view] : this.rest.items.get(reference);
  }

  #item(view: View, reference: string): Item | undefined {
    return readItemIfValid(this.rest.store, reference, this.#version(view, reference));
  }

  #set(reference: string, version: Version | undefined): void {
    if (version === this.#version('merged', reference)) return;
    this.merged.set(reference, version);
    this.#adjusted.add(reference);
  }

  #setField(reference: string, field: string, value: unknown): void {
    const item = { ...this.#item('merged', reference), [field]: value };
    this.#set(reference, storeItem(this.rest.store, reference, item, this.#version('merged', reference)));
  }

  #references(view: View, reference: string): Set<string> {
    return referencesIfValid(reference, this.#item(view, reference));
  }

  #settleRemovals(remover: Side, other: Side): void {
    const removed = new Set(
      this.#changedBy(remover).filter((reference) => {
        const triple = this.triples.get(reference) as Triple;
        return triple[remover] === undefined && triple[other] === triple.base;
      }),
    );
    const uses = (removed.size > 0 ? this.#changedBy(other) : []).flatMap((user) => {
      const needed = [...this.#references('merged', user)].filter((reference) => removed.has(reference));
      const before = needed.length > 0 ? this.#references('base', user) : new Set();
      return needed.filter((reference) => !before.has(reference)).map((reference) => ({ reference, user }));
    });
    for (const [reference, users] of groupBy(uses, ({ reference }) => reference)) {
      const label = `Deleted on one side, and newly used on the other by ${listOf(
        users.map(({ user }) => pathOf(user)),
        3,
      )}`;
      const item = this.#item('base', reference);
      const sides = { base: item, ours: undefined, theirs: undefined, [other]: item };
      const side = this.ledger.choose(pathOf(reference), { place: ':in-use', label, kind: 'deleted_in_use', ...sides });
      this.#set(reference, this.#version(side, reference));
    }
  }

  #settleLoops(): void {
    const parentOf = (view: View, reference: string) => this.#item(view, reference)?.parent;
    for (const start of this.#changedBy('ours')) {
      if (!sectionOf(start)?.nested || parentOf('ours', start) === parentOf('theirs', start)) continue;
      const loop = [start];
      let next = parentOf('merged', start);
      for (; typeof next === 'string' && !loop.includes(next); next = parentOf('merged', next)) loop.push(next);
      if (next !== start) continue;
      const parents = (view: View) =>
        Object.fromEntries(loop.map((member) => [member, parentOf(view, member) ?? null]));
      const side = this.ledger.choose(pathOf(start), {
        place: ':parents',
        label: `${listOf(loop)} would be each other's parents`,
        kind: 'parent_loop',
        base: parents('base'),
        ours: parents('ours'),
        theirs: parents('theirs'),
      });
      for (const member of loop) this.#setField(member, 'parent', parentOf(side, member));
    }
  }

  #settleSlugs(): void {
    const address = (view: View, reference: string) => {
      const item = this.#item(view, reference);
      return item && uniqueSlugOf(reference, item);
    };
    const addresses = new Map([...this.merged.keys()].map((reference) => [reference, address('merged', reference)]));
    // A slug from one side under a parent from the other can meet an item that neither side touched.
    const isNovel = (reference: string) =>
      addresses.get(reference) !== undefined &&
      !Object.values(this.triples.get(reference) ?? {}).includes(this.merged.get(reference)) &&
      (['ours', 'theirs'] as const).every((side) => address(side, reference) !== addresses.get(reference));
    const wholeSections = new Set([...addresses.keys()].filter(isNovel).map(sectionOf));
    for (const reference of wholeSections.size > 0 ? this.rest.items.keys() : []) {
      if (!addresses.has(reference) && wholeSections.has(sectionOf(reference)))
        addresses.set(reference, address('merged', reference));
    }

    for (const [shared, group] of groupBy(addresses.keys(), (reference) => addresses.get(reference))) {
      if (shared === undefined || group.length < 2) continue;
      const hasIt = (side: Side) => group.filter((reference) => address(side, reference) === shared);
      if (hasIt('ours').length === group.length || hasIt('theirs').length === group.length) continue;
      const ours = hasIt('ours')[0] ?? (group[0] as string);
      for (const theirs of group.filter((reference) => reference !== ours)) this.#settleSlug(ours, theirs);
    }
  }

  #settleSlug(ours: string, theirs: string): void {
    const slug = String(this.#item('merged', ours)?.slug);
    const resolution = this.ledger.add(pathOf(theirs), {
      place: ':slug',
      label: `It and ${pathOf(ours)} both have the slug "${slug}". The side that you take keeps it`,
      kind: 'same_slug',
      base: undefined,
      ours: pathOf(ours),
      theirs: pathOf(theirs),
      canKeepBoth: true,
      canEdit: true,
    });
    const loser = resolution?.take === 'theirs' ? ours : theirs;
    this.#setField(loser, 'slug', resolution?.take === 'value' ? resolution.value : this.#spareSlug(loser, slug));
  }

  /** The slug that the item had before, or else a numbered one. */
  #spareSlug(reference: string, contested: string): string {
    const section = sectionOf(reference);
    const siblings = [...new Set([...this.rest.items.keys(), ...this.merged.keys()])].filter(
      (other) => sectionOf(other) === section,
    );
    const taken = new Set(siblings.map((other) => this.#item('merged', other)?.slug));
    let slug = String(this.#item('base', reference)?.slug || contested);
    for (let number = 2; taken.has(slug); number++) slug = `${contested}-${number}`;
    return slug;
  }
}

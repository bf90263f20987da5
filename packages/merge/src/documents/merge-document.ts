import { type Conflict, type Resolutions, Scope } from '../conflict.ts';
import { CONFLICT_PLACEHOLDERS } from '../conflict-placeholders.ts';
import { withTitles } from '../diff/summary.ts';
import { mergeTree } from '../tree/merge-tree.ts';
import type { TreeRules } from '../tree/rules.ts';
import {
  mapSides,
  mergeLayout,
  readSides,
  SIDES,
  type Side,
  type Sides,
  sameValue,
  type Versions,
} from '../versions.ts';
import { type Element, forgetRepeatedIds } from './adapter.ts';
import type { Builder } from './builder.ts';
import { mergeElement } from './merge-element.ts';
import { Soundness, sameElements } from './soundness.ts';

/** With up to this many conflicts about where things go, every mix of choices is tried before any is offered. */
const MAX_MIXED = 3;

/**
 * Merges a page builder's document that both sides changed. If a version cannot be read, or some choice of sides would
 * double, drop or misplace an element, the whole document is one conflict.
 */
export function mergeDocument(versions: Sides<unknown>, scope: Scope, builder: Builder): unknown {
  const trees = readSides(versions, (stored) => builder.read(stored));
  if (!trees) return settleWhole(versions, scope, builder);
  forgetRepeatedIds(trees.base ?? [], trees.ours, trees.theirs);
  const merger = new DocumentMerger(
    versions,
    { ...trees, base: trees.base ?? (scope.hasBase ? [] : undefined) },
    builder,
  );

  const trial = Scope.root(scope.label, scope.hasBase);
  const merged = merger.merge(trial, (conflicts) => (conflicts.length > 0 ? ['ours'] : SIDES));
  const isSound = ([resolutions, winners]: Choice) =>
    merger.merge(Scope.root(scope.label, scope.hasBase, resolutions), () => winners) !== undefined;
  if (merged === undefined || !otherChoices(trial.conflicts).every(isSound))
    return settleWhole(versions, scope, builder);
  if (trial.conflicts.length === 0) return merged;

  const settled = merger.merge(scope, () => []);
  if (settled === undefined) throw scope.invalid('an element would be doubled, lost, or put where it cannot be shown');
  return settled;
}

type Choice = [Resolutions, winners: Side[]];

/** The ways to resolve, other than ours throughout. */
function otherChoices(conflicts: Conflict[]): Choice[] {
  if (conflicts.length === 0) return [];
  const takingTheirs = (some: Conflict[]): Resolutions => new Map(some.map(({ place }) => [place, { take: 'theirs' }]));
  const placing = conflicts.filter(({ kind }) => kind !== 'field');
  const count = placing.length <= MAX_MIXED ? 2 ** placing.length - 2 : 0;
  const mixes = Array.from({ length: count }, (_, mix) => placing.filter((_, bit) => ((mix + 1) >> bit) & 1));
  return [[takingTheirs(conflicts), ['theirs']], ...mixes.map((mix): Choice => [takingTheirs(mix), []])];
}

function settleWhole(versions: Sides<unknown>, scope: Scope, builder: Builder): unknown {
  const resolution = scope.decide({ kind: 'field', label: `${scope.label}, as a whole`, ...versions });
  if (resolution.take !== 'value') return versions[resolution.take as Side];
  const { value } = resolution;
  if (!builder.document.postMeta) return scope.text(value) ?? '';
  if (!builder.read(value)) throw scope.invalid('the value must be a whole document, with each element in its place');
  return value;
}

class DocumentMerger {
  readonly #soundness: Soundness;

  constructor(
    private readonly versions: Sides<unknown>,
    private readonly trees: Sides<Element[]>,
    private readonly builder: Builder,
  ) {
    this.#soundness = new Soundness(trees);
  }

  /** The value to store, or undefined if it would not be sound. */
  merge(scope: Scope, winnersOf: (conflicts: Conflict[]) => readonly Side[]): unknown {
    const { adapter, reader } = this.builder;
    let [columnsFit, isEdited] = [true, false];
    const rules: TreeRules<Element> = {
      ...reader,
      keepsAllAdditions: false,
      mergeOwn: (versions, here) => ({ value: mergeElement(versions, here, adapter) }),
      assemble: (element, children, versions) => {
        columnsFit &&= this.#columnsFit(children, versions);
        const spacings = readSides(versions, (one) => one?.spacing);
        return { ...element, children, spacing: spacings ? mergeLayout(spacings) : element.spacing };
      },
      isConflictPlaceholder: ({ own }) => own.includes(CONFLICT_PLACEHOLDERS.block),
      labelOf: (node) => {
        const label = this.builder.labelOf(node, (text) => withTitles(text, () => undefined));
        return this.builder.document.label ? `${this.builder.document.label} › ${label}` : label;
      },
      show: adapter.show,
      read(value, here) {
        const elements = adapter.readShown(value);
        if (!elements) throw here.invalid('the value must be elements, written as ours and theirs are');
        isEdited = true;
        return elements;
      },
    };
    const merged = mergeTree(this.trees, scope, rules);
    const stored = adapter.write(merged, this.versions);
    const shown = stored === undefined ? undefined : this.builder.read(stored);
    // A person who writes a value may leave out an element, or bring a new kind.
    const isWhole = isEdited
      ? this.#soundness.hasNoneTwice(merged)
      : this.#soundness.hasEachOnce(merged, winnersOf(scope.conflicts)) &&
        this.#soundness.hasNoExtras(merged) &&
        this.#soundness.isWellNested(merged);
    return shown && sameElements(shown, merged) && isWhole && columnsFit ? stored : undefined;
  }

  /** Where a side added or removed a column, only one side's widths as a whole fill the row. */
  #columnsFit(children: Element[], { base, ours, theirs }: Versions<Element | undefined>): boolean {
    if (!ours || !theirs) return true;
    const widths = this.builder.widthsOf(children);
    const sides = mapSides({ base, ours, theirs }, (row) => this.builder.widthsOf(row.children));
    const isRecounted = Object.values(sides).some((side) => side && side.length !== widths.length);
    return !isRecounted || SIDES.some((side) => sameValue(sides[side].toSorted(), widths.toSorted()));
  }
}

import { isProfilePath, isTemplateType, PROJECT_PATH, sectionOf, templateName, templatesIn } from '@galley/content';
import type { Person } from '@galley/repository';
import { Branch } from '../branch/branch.ts';
import { changedReferences } from '../branch/changes.ts';
import { withSiteTrailer } from '../branch/history/editors.ts';
import { merge } from '../branch/merge/merge.ts';
import { ownerOfRow } from '../branch/row-parts.ts';
import { selectItems } from '../branch/selection.ts';
import { NewNames, possibleDefiners } from '../branch/shared-names.ts';
import { referencesIfValid, Snapshot } from '../branch/snapshot.ts';
import { type Holds, heldBack, reportHeldBack } from '../deploy/holds.ts';
import type { OperationContext } from '../operations/context.ts';
import { hasOwnPage } from '../site/compare/item-state.ts';
import { templatesBySlug } from '../site/compare/named-templates.ts';
import type { Version } from '../state/version.ts';
import type { Route } from './route.ts';

export type Versions = Map<string, Version | undefined>;

/** The branches of two sites that follow different ones, and the commit where they last met. */
export class BranchPair {
  readonly base: Snapshot;

  private constructor(
    private readonly route: Route,
    readonly source: Branch,
    readonly target: Branch,
  ) {
    const [base] = source.head && target.head ? target.repository.mergeBases(target.head, source.head) : [];
    this.base = new Snapshot(target, base);
  }

  static async open(context: OperationContext, route: Route): Promise<BranchPair> {
    return new BranchPair(route, await Branch.open(context, route.source), await Branch.open(context, route.target));
  }

  /** What the source's branch has changed since then: the chosen items with all that they need, less the held ones. */
  choose(only: string[] | undefined, holds: Holds): Versions {
    const { snapshot, context } = this.source;
    const changed = new Set(changedReferences(this.base.items, snapshot.items));
    const isNew = (reference: string) => changed.has(reference) && !this.target.snapshot.items.has(reference);
    const needsOf = this.#needFinder(changed);
    const named = selectItems(new Set([...snapshot.items.keys(), ...changed]), only, this.route.source.domains);
    const chosen = new Set([...named].filter((reference) => changed.has(reference)));
    for (const reference of only ? changed : []) {
      const version = () => snapshot.itemIfValid(reference) ?? this.base.itemIfValid(reference);
      if (named.has(ownerOfRow(snapshot.profiles(), reference, version) ?? '')) chosen.add(reference);
    }
    const definers = possibleDefiners(snapshot.profiles(), only ? changed : []).map((reference) => ({
      reference,
      present: this.target.snapshot.items.get(reference),
      coming: snapshot.items.get(reference),
    }));
    const newNames = new NewNames(this.source, snapshot.profiles(), definers);
    for (const reference of only ? chosen : []) {
      const styles = newNames.neededBy(reference, snapshot.items.get(reference));
      for (const need of [...needsOf(reference).filter(isNew), ...styles]) chosen.add(need);
    }

    const outgoing = [...(holds.size > 0 ? chosen : [])].map((reference) => ({
      reference,
      needs: needsOf(reference),
      isNew: isNew(reference),
      hasOwnPage: hasOwnPage({ reference, section: sectionOf(reference) }),
    }));
    const behind = heldBack(holds, outgoing);
    reportHeldBack(context, behind, only !== undefined && behind.size === chosen.size);
    const going = [...chosen].filter((reference) => !behind.has(reference));
    return new Map(going.map((reference) => [reference, snapshot.items.get(reference)]));
  }

  /** What an item refers to, the templates that it is shown in, and its parts in other tables. */
  #needFinder(changed: Set<string>): (reference: string) => string[] {
    const { snapshot } = this.source;
    const byName = new Map<string, string[]>();
    for (const reference of changed) {
      const { type = '' } = sectionOf(reference) ?? {};
      const item = () => snapshot.itemIfValid(reference);
      const name = isTemplateType(type)
        ? templateName(type, item()?.slug)
        : ownerOfRow(snapshot.profiles(), reference, item);
      if (name) byName.set(name, [...(byName.get(name) ?? []), reference]);
    }
    return (reference) => {
      const item = snapshot.itemIfValid(reference);
      const templates = item
        ? [...templatesIn(item), ...templatesBySlug(sectionOf(reference)?.type ?? '', item.slug)]
        : [];
      return [
        ...referencesIfValid(reference, item),
        ...[reference, ...templates].flatMap((name) => byName.get(name) ?? []),
      ];
    };
  }

  async mergeAll(): Promise<void> {
    await merge(this.target, this.source.head, `Merge ${this.source.name} into ${this.target.name}`);
  }

  /**
   * Merges some items, with the rules that they were exported under. They go in a commit of their own that both
   * branches then have, so that a later merge knows what has shipped and raises no conflict over it.
   */
  async mergeSome(versions: Versions, message: string, author: Person): Promise<void> {
    const { base, source, target } = this;
    const changes = base.changesFor(versions);
    if (changes.size === 0) return;
    for (const [path, { to }] of source.repository.changedFiles(base.commit, source.head))
      if (isProfilePath(path) || (path === PROJECT_PATH && to)) changes.set(path, to);
    const parents = base.commit ? [base.commit] : [];
    const text = withSiteTrailer(message, this.route.source.name);
    const part = source.draft.addCommit({ parents, base: base.commit, changes, message: text, author });
    const subject = message.split('\n')[0];
    await source.commit(new Map(), `Note that "${subject}" goes to ${target.name}`, part);
    await merge(target, part, `Merge "${subject}" into ${target.name}`);
  }
}

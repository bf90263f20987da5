import { pathOf, sectionOf } from '@galley/content';
import type { Branch } from '../../branch/branch.ts';
import type { ItemAtCommit, ItemHistory } from '../../branch/history/item-history.ts';
import type { SiteIndexRow } from '../../state/index-rows.ts';
import type { Connection } from '../connection/connection.ts';
import { basesOfForeignRows, type ForeignRowBase } from './foreign-rows.ts';

/** A site's index as it bears on one branch: which rows are bases there, and under which keys. */
export class Baseline {
  readonly rows: Map<string, SiteIndexRow>;
  /** The rows that follow a moved file, by their new keys. */
  readonly moved = new Map<string, { from: string; text: string | undefined }>();

  private constructor(
    index: SiteIndexRow[],
    readonly foreignBases: Map<string, ForeignRowBase>,
  ) {
    this.rows = new Map(index.map((row) => [row.key, row]));
  }

  static async of(
    connection: Connection,
    branch: Branch,
    history: ItemHistory,
    index: SiteIndexRow[],
  ): Promise<Baseline> {
    const baseline = new Baseline(index, await basesOfForeignRows(branch, connection.site, index));
    await baseline.#followMoves(connection, branch, history);
    return baseline;
  }

  hasBase = ({ key }: Pick<SiteIndexRow, 'key'>): boolean => (this.foreignBases.get(key)?.kind ?? 'stray') !== 'stray';

  async #followMoves(
    { bridge, sections }: Connection,
    { snapshot, draft, repository }: Branch,
    history: ItemHistory,
  ): Promise<void> {
    const held = new Map<string, ItemAtCommit>();
    for (const { key, state } of this.rows.values()) {
      const section = sectionOf(key);
      const isBase = ['kept', 'switched'].includes(this.foreignBases.get(key)?.kind ?? '');
      if (!isBase || !section || !sections.has(section)) continue;
      // What a clone inherited may never have been applied, and is then the file that had its key.
      const isUnappliedCopy =
        state.inherited && state.commit && !snapshot.items.has(key) && repository.resolveCommit(state.commit);
      const version = state.applied ?? (isUnappliedCopy ? repository.fileAt(state.commit, pathOf(key)) : undefined);
      if (version && version !== snapshot.items.get(key)) held.set(key, { version, commit: state.commit });
    }
    if (held.size === 0) return;
    const arrivals = [...snapshot.items.keys()].filter((key) => this.rows.get(key)?.state.exported === undefined);
    const moves = [...history.movesOf(held, arrivals)];
    const texts = await bridge.readBases(moves.map(([from]) => from));
    for (const [at, [from, to]] of moves.entries()) {
      const text = texts[at];
      if (text !== undefined) draft.addBlob(text);
      this.rows.set(to, { ...(this.rows.get(from) as SiteIndexRow), key: to });
      this.foreignBases.set(to, this.foreignBases.get(from) as ForeignRowBase);
      this.moved.set(to, { from, text });
      this.rows.delete(from);
      this.foreignBases.delete(from);
    }
  }
}

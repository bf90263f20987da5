import { sectionOf } from '@galley/content';
import type { Branch } from '../branch/branch.ts';
import type { Holding, Lineage } from '../history/lineage.ts';
import type { Connection } from './connection.ts';
import { type Footing, footingsOf } from './footing.ts';
import type { Row } from './index-rows.ts';

/** A site's index as it bears on one branch: which rows are bases there, and under which keys. */
export class Baseline {
  readonly rows: Map<string, Row>;
  /** The rows that follow a moved file, by their new keys. */
  readonly moved = new Map<string, { from: string; text: string | undefined }>();

  private constructor(
    index: Row[],
    readonly footings: Map<string, Footing>,
  ) {
    this.rows = new Map(index.map((row) => [row.key, row]));
  }

  static async of(connection: Connection, branch: Branch, lineage: Lineage, index: Row[]): Promise<Baseline> {
    const baseline = new Baseline(index, await footingsOf(branch, connection.site, index));
    await baseline.#followMoves(connection, branch, lineage);
    return baseline;
  }

  hasBase = ({ key }: Pick<Row, 'key'>): boolean => (this.footings.get(key)?.kind ?? 'stray') !== 'stray';

  async #followMoves({ bridge, sections }: Connection, { snapshot, draft }: Branch, lineage: Lineage): Promise<void> {
    const held = new Map<string, Holding>();
    for (const { key, state } of this.rows.values()) {
      const section = sectionOf(key);
      const isBase = ['kept', 'switched'].includes(this.footings.get(key)?.kind ?? '');
      if (isBase && section && sections.has(section) && state.applied && state.applied !== snapshot.items.get(key))
        held.set(key, { version: state.applied, commit: state.commit });
    }
    if (held.size === 0) return;
    const arrivals = [...snapshot.items.keys()].filter((key) => this.rows.get(key)?.state.exported === undefined);
    const moves = [...lineage.movesOf(held, arrivals)];
    const texts = await bridge.readBases(moves.map(([from]) => from));
    for (const [at, [from, to]] of moves.entries()) {
      const text = texts[at];
      if (text !== undefined) draft.addBlob(text);
      this.rows.set(to, { ...(this.rows.get(from) as Row), key: to });
      this.footings.set(to, this.footings.get(from) as Footing);
      this.moved.set(to, { from, text });
      this.rows.delete(from);
      this.footings.delete(from);
    }
  }
}

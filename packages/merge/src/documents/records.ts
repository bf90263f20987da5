import type { BuilderDocument } from '@galley/content';
import { isRecord, mapSides, SIDES, type Sides, sideWithAllChanges } from '../versions.ts';
import { type Adapter, type Element, inFixedOrder, readAll } from './adapter.ts';
import { ENCODINGS, type Encoding } from './encodings.ts';

/** The nodes of a document in a meta value, each of which is a record of fields. A path has dots between its keys. */
export class Records {
  readonly encoding: Encoding;

  constructor(private readonly document: BuilderDocument) {
    this.encoding = ENCODINGS[document.encoding ?? 'serialized'];
  }

  get(record: unknown, path: string): unknown {
    const step = (value: unknown, key: string) =>
      value === undefined ? undefined : this.encoding.pairs(value)?.find(([name]) => name === key)?.[1];
    return path.split('.').reduce(step, record);
  }

  /** A field as text, if it is a string or a number. */
  text(record: unknown, path: string | undefined): string | undefined {
    const value = path === undefined ? undefined : this.get(record, path);
    return value === undefined ? undefined : this.textOf(value);
  }

  textOf(value: unknown): string | undefined {
    const plain = this.encoding.plain(value);
    return typeof plain === 'string' || typeof plain === 'number' ? String(plain) : undefined;
  }

  /** The field keeps its place among the others. A new one goes last. */
  set(record: unknown, path: string, value: unknown): unknown {
    const [key = '', ...rest] = path.split('.');
    const fields = new Map(this.encoding.pairs(record));
    const inner = fields.get(key) ?? this.encoding.from([]);
    fields.set(key, rest.length > 0 ? this.set(inner, rest.join('.'), value) : value);
    return this.encoding.withPairs(record, [...fields]);
  }

  /** Like `set`, but only for a field that the record has. */
  replace(record: unknown, path: string | undefined, value: unknown): unknown {
    return path === undefined || this.get(record, path) === undefined ? record : this.set(record, path, value);
  }

  /** Empties the fields that only say where a node is. They keep their places, to be filled in again. */
  blank(record: unknown, paths: (string | undefined)[]): unknown {
    return paths.reduce((blanked, path) => this.replace(blanked, path, this.encoding.from(null)), record);
  }

  element(record: unknown, children: Element[], type?: string): Element {
    const own = this.encoding.print(record);
    if (type) return { type, own, children };
    const types = (this.document.type ?? ['type']).map((path) => this.text(record, path));
    return {
      id: this.text(record, this.document.id) || undefined,
      type: types.find(Boolean) ?? 'element',
      own,
      children,
    };
  }

  recordOf({ own }: Element): unknown {
    return this.encoding.parse(own);
  }

  /** What all adapters of such documents have in common. */
  adapter({ read, write }: Pick<Adapter, 'read' | 'write'>): Adapter {
    const { encoding } = this;
    const show = (elements: Element[]): unknown =>
      elements.map((element) => ({
        type: element.type,
        fields: encoding.show(this.recordOf(element)),
        ...(element.children.length > 0 && { children: show(element.children) }),
      }));
    const readShown = (value: unknown): Element[] | undefined =>
      readAll(Array.isArray(value) ? value : undefined, (shown) => {
        if (!isRecord(shown) || typeof shown.type !== 'string' || !isRecord(shown.fields)) return undefined;
        const children = readShown(shown.children ?? []);
        return children && { ...this.element(encoding.from(shown.fields), children), type: shown.type };
      });
    return {
      read: (stored) => (encoding.isValue(stored) ? read(stored) : undefined),
      write,
      show,
      readShown,
      fieldsOf: (element) => encoding.plain(this.recordOf(element)),
      mergeOwn: (elements, scope) => {
        const merged = encoding.merge(
          this.#withBookkeepingSettled(mapSides(elements, (one) => this.recordOf(one))),
          scope,
        );
        if (merged === undefined || !encoding.pairs(merged)) throw scope.invalid('the value must be an object');
        return encoding.print(merged);
      },
    };
  }

  /** Two saves stamp a node differently, and give different IDs to one that had none. Either will do. */
  #withBookkeepingSettled(versions: Sides<unknown>): Sides<unknown> {
    const { id, ignored = [] } = this.document;
    const records = { ...versions };
    for (const path of id ? [id, ...ignored] : ignored) {
      const values = mapSides(records, (record) => this.get(record, path));
      if (sideWithAllChanges(values)) continue;
      const value = inFixedOrder({ ...values, base: undefined }).findLast((one) => one !== undefined);
      for (const side of SIDES) records[side] = this.set(records[side], path, value);
    }
    return records;
  }
}

import { createHash } from 'node:crypto';
import { keySegment, type Section, sectionOf } from '@galley/content';
import type { Changes, Oid } from '@galley/repository';

const ROOT = '.galley/imports/';
const FILE = /^\.galley\/imports\/([^/]+)\/(.+)@([^/@]+)@[0-9a-f]{7}(?:-([0-9a-f]{7}))?\.json$/;
const LONGEST_NAME = 32;

/** An item as its source last had it. */
export interface LastImport {
  source: string;
  reference: string;
  key: string;
  base: Oid;
  /** The start of its media file's ID. */
  media: string | undefined;
  path: string;
}

const digest = (text: string, length: number): string => createHash('sha1').update(text).digest('hex').slice(0, length);

/** An ID at a source, as part of a file name. */
export const keyOfId = (id: string): string => (/^[a-z0-9_-]{1,16}$/.test(id) ? id : `=${digest(id, 15)}`);

export function sourceName(name: string): string {
  const whole = keySegment(name);
  return whole.length <= LONGEST_NAME ? whole : `${[...whole].slice(0, LONGEST_NAME - 7).join('')}-${digest(name, 6)}`;
}

export const mediaMark = (media: Oid | undefined): string | undefined => media?.slice(0, 7);

/**
 * Where a branch's imported items came from. Each has a file whose content is the item as imported, and whose name has
 * the source, the item, its ID there and a digest. No file is ever edited, so two branches' imports cannot conflict.
 */
export class Provenance {
  readonly changes: Changes = new Map();
  readonly #byId = new Map<string, LastImport[]>();
  readonly #byReference = new Map<string, LastImport[]>();
  /** The sections that each source has brought items of. */
  readonly sources = new Map<string, Set<Section>>();

  constructor(files: Map<string, Oid>) {
    const add = (map: Map<string, LastImport[]>, key: string, trace: LastImport) =>
      map.set(key, [...(map.get(key) ?? []), trace]);
    for (const [path, base] of files) {
      const [, source, reference = '', key = '', media] = FILE.exec(path) ?? [];
      const section = source && sectionOf(reference);
      if (!source || !section) continue;
      const trace = { source, reference, key, base, media, path };
      add(this.#byId, `${source} ${section.folder} ${key}`, trace);
      add(this.#byReference, reference, trace);
      this.sources.set(source, (this.sources.get(source) ?? new Set()).add(section));
    }
  }

  /** More than one after a merge of branches that imported different versions. */
  find(source: string, section: Section, id: string): LastImport[] {
    return this.#byId.get(`${source} ${section.folder} ${keyOfId(id)}`) ?? [];
  }

  of(reference: string): LastImport[] {
    return this.#byReference.get(reference) ?? [];
  }

  references(): Iterable<string> {
    return this.#byReference.keys();
  }

  record(
    source: string,
    reference: string,
    id: string,
    base: Oid,
    media: string | undefined,
    replacing: LastImport[],
  ): void {
    const path = `${ROOT}${source}/${reference}@${keyOfId(id)}@${base.slice(0, 7)}${media ? `-${media}` : ''}.json`;
    for (const trace of replacing) if (trace.path !== path) this.changes.set(trace.path, undefined);
    if (!replacing.some((trace) => trace.path === path)) this.changes.set(path, base);
  }
}

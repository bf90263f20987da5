import { join } from 'node:path';
import { isMissingFileError } from '../disk/files.ts';
import type { PackReader } from '../packs/pack-reader.ts';
import { PackSet } from '../packs/pack-set.ts';
import { LooseObjects } from './loose-objects.ts';
import {
  corrupt,
  expectType,
  type GitObject,
  isDecodingError,
  isOid,
  type ObjectHeader,
  type ObjectSource,
  type ObjectType,
  type Oid,
  objectMissing,
} from './object.ts';

export class ObjectStore implements ObjectSource {
  readonly packs: PackSet;
  private readonly loose: LooseObjects;

  constructor(gitDir: string) {
    this.packs = new PackSet(join(gitDir, 'objects', 'pack'));
    this.loose = new LooseObjects(join(gitDir, 'objects'));
  }

  has(oid: Oid): boolean {
    return this.hasWithoutRescan(oid) || (this.packs.rescan() && this.hasWithoutRescan(oid));
  }

  /** For bulk checks where most answers are "no", and a wrong "no" costs only a second copy. */
  hasWithoutRescan(oid: Oid): boolean {
    return isOid(oid) && (this.packs.locate(oid) !== undefined || this.loose.has(oid));
  }

  read(oid: Oid, type: ObjectType): Buffer {
    const object = this.object(oid);
    expectType(oid, object.type, type);
    return object.bytes;
  }

  object(oid: Oid): GitObject {
    return this.find(
      oid,
      (pack, offset) => pack.read(offset),
      () => this.loose.read(oid),
    );
  }

  header(oid: Oid): ObjectHeader {
    return this.find(
      oid,
      (pack, offset) => pack.header(offset),
      () => this.loose.header(oid),
    );
  }

  /** About how many bytes it adds to a push. */
  weigh(oid: Oid): { type: ObjectType; weight: number } {
    const whole = (header: ObjectHeader | undefined) => header && { type: header.type, weight: header.size };
    return this.find(
      oid,
      (pack, offset) => pack.weigh(offset),
      () => whole(this.loose.header(oid)),
    );
  }

  stream(oid: Oid): AsyncIterable<Buffer> | Buffer[] {
    return this.find(
      oid,
      (pack, offset) => pack.stream(offset),
      () => {
        const object = this.loose.read(oid);
        return object && [object.bytes];
      },
    );
  }

  startingWith(prefix: string): Oid[] {
    this.packs.rescan();
    return [...new Set([...this.packs.startingWith(prefix), ...this.loose.startingWith(prefix)])];
  }

  find<T>(oid: Oid, packed: (pack: PackReader, offset: number) => T, loose: () => T | undefined): T {
    if (!isOid(oid)) throw objectMissing(oid);
    do {
      const place = this.packs.locate(oid);
      try {
        const found = place ? packed(place.pack, place.offset) : loose();
        if (found !== undefined) return found;
      } catch (error) {
        if (isDecodingError(error)) throw corrupt(`the object ${oid} cannot be read (${error.message})`, error);
        // A pack that has vanished was replaced by a repack, and the rescan finds its successor.
        if (!isMissingFileError(error)) throw error;
      }
    } while (this.packs.rescan());
    throw objectMissing(oid);
  }
}

import { closeSync, readFileSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { ignoreMissingFile, listFolder } from '../disk/files.ts';
import { corrupt, type Oid } from '../objects/object.ts';
import { PackIndex } from './pack-index.ts';
import { PackReader, type PackResources } from './pack-reader.ts';

const MIB = 1024 * 1024;
/** Every commit adds a pack. Such small ones share one table, so a look-up does not search thousands of indexes. */
const SMALL_PACK = 64;

/** A pack is named for its content, so an index that was read once stays right for the life of the process. */
const indexes = new LRUCache<string, PackIndex>({
  maxSize: 32 * MIB,
  sizeCalculation: (index) => 1200 + index.count * 36,
});

export class PackSet {
  private packs = new Map<string, PackReader>();
  private large: PackReader[] = [];
  private small = new Map<Oid, PackReader>();
  private scanned = false;
  private listing = '';
  private readonly shared: PackResources = {
    files: new LRUCache({ max: 32, dispose: (fd) => closeSync(fd) }),
    deltaBases: new LRUCache({ maxSize: 32 * MIB, sizeCalculation: ({ bytes }) => bytes.length + 256 }),
  };

  constructor(private readonly dir: string) {}

  locate(oid: Oid): { pack: PackReader; offset: number } | undefined {
    if (!this.scanned) this.rescan();
    const id = Buffer.from(oid, 'hex');
    const holder = this.small.get(oid);
    for (const pack of holder ? [holder] : this.large) {
      const offset = pack.index.offsetOf(id);
      if (offset !== undefined) return { pack, offset };
    }
    return undefined;
  }

  startingWith(prefix: string): Oid[] {
    return [...this.packs.values()].flatMap((pack) => pack.index.startingWith(prefix));
  }

  /** Catches up with other processes, and says whether anything changed. */
  rescan(): boolean {
    let changed = false;
    // A listing that a repack overtakes can lack both the old packs and the new one, so it is repeated until it shows no change.
    while (this.catchUp()) changed = true;
    this.scanned = true;
    return changed;
  }

  /** Undefined if the pack has gone. */
  add(name: string): PackReader | undefined {
    const index = readIndex(`${this.dir}/${name}.idx`);
    if (!index || this.packs.has(name)) return this.packs.get(name);
    const pack = new PackReader(`${this.dir}/${name}.pack`, index, this.shared);
    this.packs.set(name, pack);
    if (index.count > SMALL_PACK) this.large.push(pack);
    else for (let position = 0; position < index.count; position++) this.small.set(index.oidAt(position), pack);
    return pack;
  }

  private catchUp(): boolean {
    const files = new Set(listFolder(this.dir));
    const names = [...files].filter((file) => file.endsWith('.pack')).map((file) => file.slice(0, -'.pack'.length));
    const present = new Set(names.filter((name) => files.has(`${name}.idx`)));
    const listing = [...present].sort().join();
    if ([...this.packs.keys()].some((name) => !present.has(name))) this.close();
    else if (listing === this.listing) return false;
    for (const name of present) if (!this.packs.has(name)) this.add(name);
    this.listing = listing;
    return true;
  }

  close(): void {
    this.shared.files.clear();
    this.shared.deltaBases.clear();
    this.packs = new Map();
    this.large = [];
    this.small = new Map();
    this.scanned = false;
    this.listing = '';
  }
}

function readIndex(path: string): PackIndex | undefined {
  const cached = indexes.get(path);
  if (cached) return cached;
  const bytes = ignoreMissingFile(() => readFileSync(path));
  if (!bytes) return undefined;
  try {
    const index = new PackIndex(bytes);
    indexes.set(path, index);
    return index;
  } catch (error) {
    throw corrupt(`${path} is ${(error as Error).message}`, error);
  }
}

import { createHash } from 'node:crypto';
import { attachmentSection, earlierFileSection, type Section } from '@galley/content';
import type { Inherited, ListedObject, Origin } from '@galley/wordpress';
import type { OperationContext } from '../../../operations/context.ts';
import { listOperations, type Operation } from '../../../state/operations.ts';
import { type Connection, collectionsOf } from '../../connection/connection.ts';

/** The site's origin, unless it is the same site at a new address. */
function originOf({ info, site }: Connection): Origin | undefined {
  const origin = info.identity?.origin ?? undefined;
  const hasMoved = origin && !origin.claimed && (origin.name === site.name || origin.home === info.addresses.home);
  return hasMoved ? undefined : origin;
}

/** The sites of which an operation recorded every edit. */
function sitesCommittedBy({ type, site, input }: Operation): unknown[] {
  if (input.only || input.dryRun || input.at) return [];
  if (type === 'deploy') return [input.from, input.to];
  return ['commit', 'commit-push-all'].includes(type) ? [site] : [];
}

/** A site whose database was copied from another's. */
export class Clone {
  readonly #entries: Map<string, Inherited>;

  private constructor(
    readonly origin: Origin,
    readonly inherited: Inherited[],
    /** Whether the origin has been committed since, so that the branch has all that it meant to keep. */
    readonly isSettled: boolean,
  ) {
    this.#entries = new Map(inherited.map((entry) => [`${entry.kind} ${entry.type} ${entry.object?.id}`, entry]));
  }

  static async of(context: OperationContext, connection: Connection): Promise<Clone | undefined> {
    const origin = originOf(connection);
    if (!origin) return undefined;
    const { site, bridge } = connection;
    const since = new Date(Date.now() - origin.age * 1000).toISOString();
    const operations = await listOperations(context.db, { repo: site.repo, state: 'succeeded', since, limit: 1000 });
    const isSettled = operations.some((operation) => sitesCommittedBy(operation).includes(origin.name));
    if (origin.late && !origin.claimed) {
      const message = `${site.name} is a copy of ${origin.name}, made while the bridge was off. What ${origin.name} had not committed then counts as this site's own work, so look through it before you commit.`;
      context.warnings.add('copy_noticed_late', message);
    }
    return new Clone(origin, origin.claimed ? [] : await bridge.readInheritance(), isSettled);
  }

  entryFor({ kind, type }: { kind: string; type: string }, id: string): Inherited | undefined {
    return this.#entries.get(`${kind} ${type} ${id}`);
  }

  /** The posts and terms that it came with, which no index row names and which it has removed since. */
  removedUnseen(section: Section, present: { id: string }[]): ListedObject[] {
    if (!['post', 'term'].includes(section.kind) || section === attachmentSection) return [];
    const ids = new Set(present.map(({ id }) => id));
    return this.inherited.flatMap(({ kind, type, object }) =>
      object && kind === section.kind && type === section.type && !ids.has(object.id) ? object : [],
    );
  }
}

/** Tells the site its name and what it manages, which a copy of it will need. What it inherited must be in the index. */
export async function claimSite(connection: Connection): Promise<void> {
  const { bridge, info, site, sections } = connection;
  if (!info.identity) return;
  const managed = [...sections].filter((section) => section !== earlierFileSection);
  const collections = collectionsOf(connection, managed).map((collection, at) => ({
    ...collection,
    onlyIndexed: managed[at] === attachmentSection && site.attachments === 'referenced',
  }));
  const digest = createHash('sha1')
    .update(JSON.stringify([site.name, collections, bridge.view]))
    .digest('hex');
  const isNew = info.identity.origin?.claimed === false;
  if (digest === info.identity.digest && !isNew) return;
  await bridge.claim({ name: site.name, digest, collections, moved: isNew && !originOf(connection) });
}

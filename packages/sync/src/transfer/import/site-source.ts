import { type AttachmentRows, domainById, entityOf, type Section } from '@galley/content';
import { cli, GalleyError, guidance } from '@galley/errors';
import { type Context, type Entry, type Facts, nameOfSite, type Omission } from '@galley/transfer';
import type { ReadNotes } from '@galley/wordpress';
import type { Branch } from '../../branch/branch.ts';
import { isRegistered } from '../../site/connection/availability.ts';
import { collectionOf, connect } from '../../site/connection/connection.ts';
import { getSite } from '../../state/sites.ts';
import type { ImportOptions } from './job.ts';
import type { Source } from './pipeline.ts';

/** What a site can have more of. Its settings and its design would replace this site's own, so they come only by choice. */
const ADDITIVE =
  /^(wordpress_(pages|posts|categories|tags|menus|block_patterns|attachments|comments)|custom_(post_type|taxonomy)_.+)$/;

type Rows = ReadNotes & Partial<AttachmentRows> & { name?: string };

/** Another connected site, read straight from its tables. Nothing is written to it, not even to its index. */
export async function siteSource(branch: Branch, name: string, { only }: ImportOptions): Promise<Source> {
  const site = await getSite(branch.context.installation, name);
  if (site.repo === branch.repo && site.branch === branch.name) {
    const hint = guidance({
      advice: `Commit ${name}, or give it a branch of its own in its settings.`,
      hint: cli`Run ${{ action: 'commit', site: name }}, or give it a branch of its own with \`galley site set ${name} --branch NAME\`.`,
      steps: [{ action: 'edit_site', site: name }],
    });
    throw new GalleyError({
      code: 'same_branch',
      kind: 'usage',
      message: `${name} follows ${branch.name} itself.`,
      hint,
    });
  }
  const {
    bridge,
    info,
    domains: enabled,
  } = await connect(branch.context, site, { project: branch.snapshot.project() });
  const domains = only ?? enabled.map(({ id }) => id).filter((id) => ADDITIVE.test(id));
  const sections = domains
    .flatMap((id) => domainById(id)?.sections ?? [])
    .filter((section) => isRegistered(section, info) && (only || section.kind !== 'location'));
  const users = new Map<number, string>();
  const facts: Facts = { name: nameOfSite(info.addresses.home), matching: 'text', addresses: info.addresses, users };

  function entryOf(
    section: Section,
    id: string,
    { withheld = [], unreadable, ...rows }: Rows,
    readContext: Context,
  ): Entry | Omission {
    const origin = { where: `${section.type} ${id}`, title: rows.title ?? rows.name ?? id, oldId: id };
    if (unreadable) return { ...origin, reason: unreadable, faults: [{ message: unreadable }] };
    for (const key of withheld)
      readContext.warn('php_object', `The meta key ${key} holds a PHP object, and is left out.`);
    const { blob, size = 0 } = rows.file ?? {};
    const media = blob ? { blob, load: () => bridge.download(id, { blob, size }) } : undefined;
    const named = section.options ? { ...rows, name: id } : rows;
    return { ...origin, section, id, number: entityOf(section) && Number(id), rows: named, isWhole: true, media };
  }

  async function* entries(readContext: Context) {
    const left = site.domains.filter((id) => !domains.includes(id));
    if (!only && left.length > 0)
      readContext.warn(
        'domains_left_out',
        guidance({
          advice: `Only the content of ${name} is imported. Its settings and its design stay behind.`,
          hint: `Of ${name}, these are imported only if --only names them: ${left.join(', ')}, and its menu locations.`,
        }),
      );
    const lists = await bridge.list(sections.map(collectionOf));
    const userIds = new Set<number>();
    for (const [at, section] of sections.entries()) {
      const ids = (lists[at] ?? []).map(({ id }) => id);
      let next = 0;
      for await (const batch of bridge.read<Rows>(collectionOf(section), ids)) {
        for (const rows of batch) {
          const id = ids[next++] as string;
          if (rows?.author) userIds.add(Number(rows.author));
          if (rows) yield entryOf(section, id, rows, readContext);
        }
      }
    }
    for (const [id, login] of (await bridge.lookUp({ users: [...userIds] })).users) users.set(id, login);
  }
  return {
    format: 'site',
    label: name,
    files: new Map(),
    isTrusted: false,
    read: (readContext) => ({ entries: entries(readContext), facts }),
  };
}

import { domainOf } from '@galley/content';
import { cli, GalleyError, guidance } from '@galley/errors';
import type { Branch } from '../branch/branch.ts';
import { connect } from '../site/connection/connection.ts';
import { timeZoneOn } from '../site/connection/time-zone.ts';
import { listSites, type Site } from '../state/sites.ts';

/** The sites that follow a branch, for what only a site knows. An import works without them, and says what it assumed. */
export class BranchSites {
  #connections: Promise<Awaited<ReturnType<typeof connect>>[]> | undefined;

  private constructor(
    private readonly branch: Branch,
    readonly sites: Site[],
  ) {}

  static async of(branch: Branch): Promise<BranchSites> {
    const sites = await listSites(branch.context.installation);
    return new BranchSites(
      branch,
      sites.filter((site) => site.repo === branch.repo && site.branch === branch.name),
    );
  }

  #reachable() {
    const { context } = this.branch;
    const attempt = (site: Site) =>
      connect(context, site).catch((error) => {
        if (!(error instanceof GalleyError) || error.kind !== 'upstream') throw error;
        context.warnings.add(
          'site_unreachable',
          `${site.name} could not be asked about authors or its time zone: ${error.message}`,
        );
        return [];
      });
    this.#connections ??= Promise.all(this.sites.map(attempt)).then((found) => found.flat());
    return this.#connections;
  }

  /** The login of the user with this login or e-mail address. With no site to ask, a login is taken as it is. */
  async loginOf(name: string): Promise<string | undefined> {
    const connections = await this.#reachable();
    for (const { bridge } of connections) {
      const [found] = (await bridge.lookUp({ logins: [name], emails: [name] })).users;
      if (found) return found[1];
    }
    return connections.length === 0 && !name.includes('@') ? name : undefined;
  }

  async timeZone(): Promise<string | number | undefined> {
    const [first] = await this.#reachable();
    return first && timeZoneOn(first.bridge);
  }

  warnOfUncommitted(): void {
    for (const { name } of this.sites.filter(({ mode }) => mode !== 'pull_only')) {
      const message = guidance({
        advice: `The branch was empty, so nothing was matched with what ${name} has. To update that, commit ${name} before an import.`,
        hint: cli`The branch was empty, so nothing was matched with what ${name} has. To update that, run ${{ action: 'commit', site: name }} before an import.`,
      });
      this.branch.context.warnings.add('empty_branch', message);
    }
  }

  /** Items of a domain that a site has not enabled would wait on the branch unseen. */
  warnOfDisabledDomains(references: Iterable<string>): void {
    for (const id of new Set([...references].map((reference) => domainOf(reference)?.id ?? ''))) {
      for (const { name } of this.sites.filter(({ domains, mode }) => mode !== 'push_only' && !domains.includes(id)))
        this.branch.context.warnings.add(
          'domain_disabled',
          guidance({
            advice: `${name} takes the items of ${id} only after you tick that content in its settings.`,
            hint: cli`${name} takes the items of ${id} only after ${{ action: 'enable_domains', site: name, domains: [id] }}.`,
          }),
        );
    }
  }
}

import { cli, GalleyError, guidance } from '@galley/errors';
import { z } from 'zod';
import { forgetSiteInTokens } from '../../access/tokens.ts';
import { Branch } from '../../branch/branch.ts';
import { warning } from '../../messages/warnings.ts';
import { listOf } from '../../messages/wording.ts';
import type { OperationContext } from '../../operations/context.ts';
import { deletePendingMerge, pendingMerge } from '../../state/merges.ts';
import { cancelReleasesOf } from '../../state/releases.ts';
import { deleteSite, getSite, listSites, passwordOf, type Site, saveSite, site } from '../../state/sites.ts';
import type { SiteCapabilities } from './availability.ts';
import { bridgeTo, capabilitiesOf, connect, profilesFor } from './connection.ts';
import { chooseDomains } from './domains.ts';
import { warnOfSetUp } from './set-up-warnings.ts';
import { refuseInnerAddress, siteAddress } from './site-address.ts';
import { secretVariables } from './site-secrets.ts';

export const siteReport = site.extend({
  wordpress: z
    .object({ title: z.string(), version: z.string(), theme: z.string(), bridgeVersion: z.string() })
    .optional(),
  warnings: z.array(warning),
});
type SiteReport = z.infer<typeof siteReport>;

function report(context: OperationContext, site: Site, capabilities?: SiteCapabilities): SiteReport {
  if (!capabilities) return { ...site, warnings: context.warnings.list() };
  const { info } = capabilities;
  warnOfSetUp(context.warnings, site, capabilities);
  if (info.countedMeta?.length)
    context.warnings.add('counted_meta', `Visits change ${listOf(info.countedMeta)}, so that meta stays on this site.`);
  if (info.authorizationDropped) {
    context.warnings.add(
      'authorization_dropped',
      'The server drops the Authorization header. Galley uses a header of its own instead.',
    );
  }
  const wordpress = {
    title: info.name,
    version: info.wordpressVersion,
    theme: info.theme,
    bridgeVersion: info.bridgeVersion,
  };
  return { ...site, wordpress, warnings: context.warnings.list() };
}

/** Nothing is stored unless the connection works. */
export async function addSite(
  context: OperationContext,
  { password, ...given }: Site & { password: string },
): Promise<SiteReport> {
  const others = await listSites(context.installation);
  const hidden = (await listSites(context.installation.whole)).filter(
    ({ name }) => !others.some((other) => other.name === name),
  );
  // A name that is spelled the same in a variable would get that site's secrets.
  if (hidden.some(({ name }) => secretVariables(name, '')[0] === secretVariables(given.name, '')[0])) {
    const message = `The name ${given.name} is not available.`;
    throw new GalleyError({ code: 'site_exists', message, hint: 'Choose another name.' });
  }
  if (others.some(({ name }) => name === given.name)) {
    const hint = guidance({
      advice: 'Choose another name, or change that site in its settings.',
      hint: cli`Change it with ${{ action: 'edit_site', site: given.name }}, or choose another name.`,
    });
    throw new GalleyError({ code: 'site_exists', message: `There is a site named ${given.name} already.`, hint });
  }
  const url = siteAddress(given.url, given.allowHttp);
  const capabilities = await capabilitiesOf(
    bridgeTo(context, { url, user: given.user, password }),
    await profilesFor(context, given),
  );
  refuseInnerAddress(url, capabilities.info);
  const twin = others.find((other) => other.url === url);
  if (twin) {
    const message = `${twin.name} is the same site. If you meant another, correct the address of ${given.name}.`;
    context.warnings.add('same_site', message);
  }
  const site = { ...given, url, ...chooseDomains(given.domains, given.name, capabilities) };
  await saveSite(context.installation, site, password);
  return report(context, site, capabilities);
}

type SiteChanges = {
  [Field in Exclude<keyof Site, 'values'> | 'password']?: (Site & { password: string })[Field] | undefined;
} & {
  name: string;
  /** Null removes one. */
  values?: Record<string, string | null> | undefined;
};

export async function changeSite(
  context: OperationContext,
  { password: newPassword, values, ...changes }: SiteChanges,
): Promise<SiteReport> {
  const before = await getSite(context.installation, changes.name);
  const site: Site = {
    ...before,
    ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)),
  };
  if (values) {
    const kept = Object.entries({ ...before.values, ...values }).filter(
      (entry): entry is [string, string] => entry[1] !== null,
    );
    site.values = kept.length > 0 ? Object.fromEntries(kept) : undefined;
  }
  site.url = siteAddress(site.url, site.allowHttp);
  if (newPassword === undefined && new URL(site.url).origin !== new URL(before.url).origin) {
    const message = 'A stored password is never sent to another server.';
    throw new GalleyError({
      code: 'password_needed',
      kind: 'usage',
      message,
      hint: guidance({
        advice: 'Enter the application password again.',
        hint: 'Give it again with --password-stdin.',
      }),
    });
  }
  const password = newPassword ?? (await passwordOf(context.installation, site.name));
  const mustAsk = [newPassword, changes.url, changes.user, changes.domains].some((change) => change !== undefined);
  const capabilities = mustAsk
    ? await capabilitiesOf(bridgeTo(context, { ...site, password }), await profilesFor(context, site))
    : undefined;
  if (capabilities && changes.url) refuseInnerAddress(site.url, capabilities.info);
  if (capabilities && changes.domains)
    Object.assign(site, chooseDomains(changes.domains, site.name, capabilities, before));
  await saveSite(context.installation, site, password);
  if (site.repo !== before.repo || site.branch !== before.branch) {
    await dropStoppedCommit(context, before);
    await startBranch(context, site);
  }
  return report(context, site, capabilities);
}

/** As `git switch` does, it starts a branch that only the remote has. */
async function startBranch(context: OperationContext, site: Site): Promise<void> {
  const branch = await Branch.open(context, site);
  if (branch.head) return;
  const remoteHead = await branch.remoteHead();
  if (remoteHead) await branch.moveTo(remoteHead);
  else
    context.warnings.add(
      'empty_branch',
      guidance({
        advice: `${site.branch} has no commits. The site's first commit starts it.`,
        hint: `${site.branch} has no commits. To start it from another, run \`galley branch create ${site.branch}\`.`,
      }),
    );
}

async function dropStoppedCommit({ db }: OperationContext, { name, repo, branch }: Site): Promise<void> {
  const request = (await pendingMerge(db, { repo, name: branch }))?.request;
  if (request?.kind === 'commit' && request.site === name) await deletePendingMerge(db, { repo, name: branch });
}

export async function testSite(context: OperationContext, name: string): Promise<SiteReport> {
  const site = await getSite(context.installation, name);
  return report(context, site, await connect(context, site, { profiles: await profilesFor(context, site) }));
}

/** The site, its index and the repository stay as they are. */
export async function removeSite(context: OperationContext, name: string): Promise<Site> {
  const site = await getSite(context.installation, name);
  await dropStoppedCommit(context, site);
  await forgetSiteInTokens(context.db, name);
  await cancelReleasesOf(context.db, name);
  await deleteSite(context.installation, name);
  return site;
}

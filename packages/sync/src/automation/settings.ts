import { z } from 'zod';
import { checkedAddress } from '../access/checked-address.ts';
import type { OperationContext } from '../operations/context.ts';
import { pullOnlyError, refusePushOnly } from '../site/connection/direction.ts';
import { cadence, checkCadence } from '../state/cadence.ts';
import type { Installation } from '../state/installation.ts';
import { reachesSite } from '../state/reach.ts';
import { isSecretReference } from '../state/secrets.ts';
import { getSite } from '../state/sites.ts';

const COLLECT_EVERY = '15s';

export const automation = z.object({
  commitEvery: cadence.nullable().describe('How often the site is committed and pushed.'),
  autoApply: z.boolean().describe('Whether the branch is pulled and applied whenever it moves.'),
  notifyUrl: z
    .string()
    .max(2000)
    .nullable()
    .describe('Gets a POST when either stops. Only an admin is shown more than its origin.'),
  sendsTo: z.string().nullable().describe('The site that "Send to live" in this site\'s wp-admin deploys to.'),
  collectEvery: cadence.describe('How often the site is asked for what its editors have sent.'),
});
export type Automation = z.infer<typeof automation>;

async function stored({ db }: Installation, site: string) {
  const row = await db.selectFrom('automations').selectAll().where('site', '=', site).executeTakeFirst();
  return {
    commitEvery: row?.commit_every ?? null,
    autoApply: row?.auto_apply === 1,
    sendsTo: row?.sends_to ?? null,
    collectEvery: row?.collect_every ?? COLLECT_EVERY,
    sealedUrl: row?.notify_url,
  };
}

export async function automationOf(installation: Installation, site: string): Promise<Omit<Automation, 'notifyUrl'>> {
  const { sealedUrl: _, ...rest } = await stored(installation, site);
  return rest;
}

export async function notifyUrlOf(installation: Installation, site: string): Promise<string | undefined> {
  const { sealedUrl } = await stored(installation, site);
  return sealedUrl ? installation.secrets.open(sealedUrl) : undefined;
}

/** A chat service's address is a credential: whoever has it can post. */
export async function showAutomation({ installation, caller }: OperationContext, site: string): Promise<Automation> {
  const { repo } = await getSite(installation, site);
  const { sealedUrl, sendsTo, ...rest } = await stored(installation, site);
  const isInReach = sendsTo !== null && reachesSite(installation.reach, { name: sendsTo, repo });
  const url = sealedUrl ? installation.secrets.asGiven(sealedUrl) : null;
  const isShown = url === null || isSecretReference(url) || (caller.role ?? 'admin') === 'admin';
  return { ...rest, sendsTo: isInReach ? sendsTo : null, notifyUrl: isShown ? url : `${new URL(url).origin}/…` };
}

/** `prepare` runs once the settings are known to be valid. If it throws, none is saved. */
export async function setAutomation(
  context: OperationContext,
  { site: name, allowHttp = false, ...given }: Partial<Automation> & { site: string; allowHttp?: boolean },
  prepare: () => Promise<void>,
): Promise<Automation> {
  const { db, secrets } = context.installation;
  const site = await getSite(context.installation, name);
  await checkCadence('commitEvery', given.commitEvery);
  await checkCadence('collectEvery', given.collectEvery);
  if (given.autoApply) refusePushOnly(site);
  if (given.commitEvery && site.mode === 'pull_only') {
    throw pullOnlyError({ name });
  }
  if (given.notifyUrl != null) checkedAddress(secrets.resolve(given.notifyUrl), allowHttp);
  await prepare();

  const before = await stored(context.installation, name);
  const row = {
    commit_every: given.commitEvery === undefined ? before.commitEvery : given.commitEvery,
    auto_apply: Number(given.autoApply ?? before.autoApply),
    notify_url: given.notifyUrl === undefined ? before.sealedUrl : given.notifyUrl && secrets.seal(given.notifyUrl),
    sends_to: given.sendsTo === undefined ? before.sendsTo : given.sendsTo,
    collect_every: given.collectEvery ?? before.collectEvery,
  };
  await db
    .insertInto('automations')
    .values({ site: name, ...row })
    .onConflict((conflict) => conflict.column('site').doUpdateSet(row))
    .execute();
  return showAutomation(context, name);
}

import { GalleyError } from '@galley/errors';
import { type Delivery, isAuthentic } from '@galley/hosts';
import { listRemote } from '@galley/repository';
import { z } from 'zod';
import { newCredential } from '../access/credential.ts';
import { wakeSites } from '../automation/timetable.ts';
import { TRACKING } from '../branch/branch.ts';
import type { OperationContext } from '../operations/context.ts';
import type { Installation } from '../state/installation.ts';
import {
  getRepo,
  type Repo,
  remoteOf,
  saveWebhookSecret,
  watchHeads,
  webhookPathOf,
  webhookSecretOf,
} from '../state/repos.ts';
import { makeDue } from '../state/schedules.ts';
import { getSettings } from '../state/settings.ts';
import { transportOptions } from './connection.ts';

const SHORTEST_SECRET = 16;

export const checkResult = z.object({
  moved: z.array(z.string()).describe('The branches that are not where the last fetch found them.'),
});

/** One small request. It takes no turn on the repository, so a long apply does not hold it up. */
export async function checkRemote(context: OperationContext, repo: string): Promise<z.infer<typeof checkResult>> {
  const { installation } = context;
  const record = await watchHeads(installation, repo);
  const { branches } = await listRemote(await remoteOf(installation, repo), transportOptions(context));
  if (!(await record(branches))) await makeDue(context.db, { kind: 'check', target: repo });
  const fetched = await (await context.open(repo)).repository.listRefs(TRACKING);
  const names = new Set([...branches.keys(), ...[...fetched.keys()].map((ref) => ref.slice(TRACKING.length))]);
  const moved = [...names].filter((name) => branches.get(name) !== fetched.get(TRACKING + name));
  if (moved.length > 0) await wakeSites(installation, repo, { status: false });
  return { moved };
}

export const webhookReport = z.object({
  path: z.string(),
  url: z.string().nullable().describe('Null until the settings have a publicUrl.'),
  secret: z.string().nullable().describe('Null if it was given.'),
});

export async function setWebhook(
  { installation }: OperationContext,
  { repo, secret: given }: { repo: string; secret?: string | undefined },
): Promise<z.infer<typeof webhookReport>> {
  await remoteOf(installation, repo);
  const secret = given ?? newCredential();
  if (installation.secrets.resolve(secret).length < SHORTEST_SECRET) {
    const message = `A webhook's secret needs at least ${SHORTEST_SECRET} characters.`;
    throw new GalleyError({ code: 'weak_secret', kind: 'usage', message, hint: 'Give none, and Galley makes one.' });
  }
  await saveWebhookSecret(installation, repo, secret);
  const [path, { publicUrl }] = [webhookPathOf(repo), await getSettings(installation)];
  return { path, url: publicUrl && publicUrl + path, secret: given === undefined ? secret : null };
}

export async function removeWebhook({ installation }: OperationContext, repo: string): Promise<Repo> {
  await saveWebhookSecret(installation, repo, undefined);
  return getRepo(installation, repo);
}

/** Nothing in a delivery is believed: an authentic one only makes the check due, so a replay costs one request. */
export async function receiveWebhook(installation: Installation, repo: string, delivery: Delivery): Promise<boolean> {
  const secret = await webhookSecretOf(installation, repo);
  if (!secret || !isAuthentic(delivery, secret)) return false;
  await makeDue(installation.db, { kind: 'check', target: repo });
  return true;
}

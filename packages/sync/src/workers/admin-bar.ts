import { OperationContext } from '../operations/context.ts';
import type { Summary } from '../review/summary.ts';
import { bridgeTo } from '../site/connection/connection.ts';
import { makeDue } from '../state/schedules.ts';
import { getSettings } from '../state/settings.ts';
import { getSite, passwordOf } from '../state/sites.ts';
import type { ScheduledJob } from './scheduled-job.ts';

/** The bar says how long ago the site was checked, so a line that stays the same is still renewed this often. */
const RENEW_AFTER_SECONDS = 600;

function lineOf({ error, stale, merging, uncommitted, unapplied, ahead, behind, remoteMoved }: Summary): string {
  if (error) return 'the last check failed';
  if (stale) return 'not checked';
  const parts = [
    merging && 'conflicts to resolve',
    uncommitted > 0 && `${uncommitted} to commit`,
    unapplied > 0 && `${unapplied} to apply`,
    ahead > 0 && `${ahead} to push`,
    (behind > 0 || remoteMoved) && 'changes to pull',
  ];
  return parts.filter(Boolean).join(', ') || 'up to date';
}

/** Sends the cached summary if it has changed. Without a public URL it sends nothing, except to take a line down. */
export async function updateAdminBar({ galley, target, caller, memory }: ScheduledJob): Promise<void> {
  const { installation } = galley;
  const { publicUrl, statusEvery } = await getSettings(installation);
  if (!publicUrl && !memory.shown) return;
  const site = await getSite(installation, target);
  const summary = await galley.call('summary', { site: target }, caller);
  if (publicUrl && statusEvery && summary.stale && !summary.error) {
    return makeDue(installation.db, { kind: 'status', target });
  }

  const line = {
    text: lineOf(summary),
    link: publicUrl ? `${publicUrl}/sites/${encodeURIComponent(target)}` : '',
    checkedAt: Math.floor((summary.checkedAt ? Date.parse(summary.checkedAt) : Date.now()) / 1000),
  };
  const { shown } = memory;
  const isSame = shown?.url === site.url && shown.text === line.text && shown.link === line.link;
  if (isSame && line.checkedAt - shown.checkedAt < RENEW_AFTER_SECONDS) return;
  const password = await passwordOf(installation, target);
  await bridgeTo(new OperationContext(installation, caller), { ...site, password }).showSummary(line);
  memory.shown = publicUrl ? { ...line, url: site.url } : undefined;
}

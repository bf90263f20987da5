import type { Caller } from '../operations/context.ts';
import type { Installation } from '../state/installation.ts';
import { insertChange } from '../state/operations.ts';
import type { Endpoint } from './endpoint.ts';

/** The fields of any input that hold a credential. */
export const SECRET_FIELDS = ['password', 'token', 'secret', 'notifyUrl'];
const HIDDEN = '***';

/** Whatever an admin changes, but for operations, which are in the log as they run. */
export const isAudited = ({ role, method, mode, changesNothing }: Endpoint): boolean =>
  role === 'admin' && method !== 'GET' && mode !== 'operation' && !changesNothing;

function withoutSecret(field: string, value: unknown): unknown {
  if (value === null || value === undefined) return value;
  if (SECRET_FIELDS.includes(field)) return HIDDEN;
  // A site's own values never reach Git, and some are keys.
  if (field === 'values')
    return Object.fromEntries(Object.entries(value).map(([name, one]) => [name, one === null ? null : HIDDEN]));
  return /url$/i.test(field) && typeof value === 'string' ? value.replace(/(?<=\/\/)[^/]*@|[?#].*/g, '') : value;
}

/** Puts a change to settings, remotes, sites or tokens in the log, as an operation that has ended. */
export async function audit(
  { db }: Installation,
  { actor }: Caller,
  change: { type: string; repo: string | undefined; site: string | undefined; input: Record<string, unknown> },
): Promise<void> {
  const { type, repo = '', site = null } = change;
  const input = Object.fromEntries(
    Object.entries(change.input).map(([field, one]) => [field, withoutSecret(field, one)]),
  );
  await insertChange(db, { type, repo, site, input, actor: actor.name, email: actor.email });
}

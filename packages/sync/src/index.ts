export {
  type ErrorKind,
  type ErrorReport,
  GalleyError,
  type Guidance,
  guidance,
  hintFields,
  type NextStep,
  STEP_ACTIONS,
  type StepAction,
} from '@galley/errors';
export { pluginArchive } from '@galley/wordpress';
export { type BrowserSession, Gate, type Identity, SESSION_SECONDS, sameSecret } from './access/gate.ts';
export { beyondLimits, tokenLimits } from './access/limits.ts';
export { createSignInLink } from './access/sign-in-links.ts';
export type { Endpoint } from './api/endpoint.ts';
export { Galley, invalidInput } from './api/galley.ts';
export { type EndpointName, endpointNamed, endpoints, type InputOf, type OutputOf, pathFieldsOf } from './api/index.ts';
export type { ItemChange } from './branch/changes.ts';
export { type Backup, createBackup } from './maintenance/backup.ts';
export { type Moved, moveToPostgres } from './maintenance/move.ts';
export { type Restored, restoreBackup } from './maintenance/restore.ts';
export { adviceFields } from './messages/next-step.ts';
export type { Warning } from './messages/warnings.ts';
export { counted } from './messages/wording.ts';
export type { Caller } from './operations/context.ts';
export { operationsCsv } from './operations/log-csv.ts';
export { measure } from './operations/measure.ts';
export { receiveWebhook } from './remote/watch.ts';
export type { Summary } from './review/summary.ts';
export { checkCadence } from './state/cadence.ts';
export { DEFAULT_BRANCH, DEFAULT_REPO, type InstallationOptions } from './state/installation.ts';
export type { Progress } from './state/operations.ts';
export { isFinished, type Operation, operation } from './state/operations.ts';
export { permits, type Role, role } from './state/role.ts';
export { getSettings, type Settings, settings } from './state/settings.ts';
export * from './transfer/index.ts';
export { DEFAULT_CONCURRENCY, Worker, type WorkerOptions } from './workers/worker.ts';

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
export { permits, type Role, role } from './access/role.ts';
export type { Endpoint } from './api/endpoint.ts';
export { type EndpointName, endpointNamed, endpoints, type InputOf, type OutputOf, pathFieldsOf } from './api/index.ts';
export { operationsCsv } from './audit/csv.ts';
export { measure } from './audit/measure.ts';
export { Galley, invalidInput } from './galley.ts';
export { DEFAULT_BRANCH, DEFAULT_REPO, type InstallationOptions } from './installation.ts';
export { adviceFields } from './next-step.ts';
export { DEFAULT_CONCURRENCY, Worker, type WorkerOptions } from './queue/worker.ts';
export { receiveWebhook } from './remote/watch.ts';
export { checkCadence } from './schedule/cadence.ts';
export type { ItemChange } from './site/item-state.ts';
export { isFinished, type Operation, operation } from './state/operations.ts';
export { getSettings, type Settings, settings } from './state/settings.ts';
export type { Summary } from './summary/summary.ts';
export * from './transfer/index.ts';
export { type Backup, createBackup } from './upkeep/backup.ts';
export { type Moved, moveToPostgres } from './upkeep/move.ts';
export { type Restored, restoreBackup } from './upkeep/restore.ts';
export type { Warning } from './warnings.ts';
export { counted } from './wording.ts';
export type { Caller, Progress } from './work.ts';

export { type ErrorKind, type ErrorReport, GalleyError, isAboutCertificate, upstream } from './galley-error.ts';
export {
  cli,
  combine,
  type Guidance,
  guidance,
  hintFields,
  joinGuidance,
  locate,
  orLeaveOut,
  RETRY,
  thenRetry,
} from './guidance.ts';
export { commandFor, type NextStep, STEP_ACTIONS, type StepAction, type StepPlace } from './next-step.ts';

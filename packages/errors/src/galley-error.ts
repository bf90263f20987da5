import { type Guidance, guidance, hintFields, locate, thenRetry } from './guidance.ts';
import type { NextStep, StepPlace } from './next-step.ts';

/**
 * What the caller can do about an error. The CLI turns it into an exit code, and the service into an HTTP status.
 *
 * - `usage`: the request itself is wrong.
 * - `missing`: it names something that does not exist.
 * - `decision`: the work stopped, with nothing lost, until a person chooses.
 * - `upstream`: a site or a remote refused or failed.
 * - `failed`: anything else.
 */
export type ErrorKind = 'usage' | 'missing' | 'decision' | 'upstream' | 'failed';

export interface ErrorReport {
  /** Stable, in snake case. Programs match on it. */
  code: string;
  kind: ErrorKind;
  /** What happened, and to what. */
  message: string;
  /** What to do next, worded for the command line. */
  hint: string;
  /** The same with no command or flag in it. Absent if the hint serves as it is. */
  advice?: string | undefined;
  steps?: NextStep[] | undefined;
  details?: Record<string, unknown> | undefined;
}

/** Node says "ENOENT: no such file or directory, open '/a'". */
const describeSystemError = (message: string): string =>
  message.replace(/^(E[A-Z]+): (.+?), (\w+)( '.*')?$/s, 'Galley could not $3$4: $2 ($1).');

interface ErrorOptions extends Omit<ErrorReport, 'kind' | 'hint'> {
  kind?: ErrorKind;
  hint: string | Guidance;
  cause?: unknown;
}

export class GalleyError extends Error {
  override readonly name = 'GalleyError';
  readonly code: string;
  readonly kind: ErrorKind;
  readonly hint: string;
  readonly guidance: Guidance;
  readonly details: Record<string, unknown> | undefined;

  constructor(report: ErrorOptions) {
    super(report.message, { cause: report.cause });
    this.code = report.code;
    this.kind = report.kind ?? 'failed';
    const { hint, advice, steps = [] } = report;
    this.guidance = typeof hint === 'string' ? { hint, advice: advice ?? hint, steps } : hint;
    this.hint = this.guidance.hint;
    this.details = report.details;
  }

  static from(error: unknown): GalleyError {
    if (error instanceof GalleyError) return error;
    const message = error instanceof Error ? error.message : String(error);
    const { syscall, code = '' } = (error ?? {}) as NodeJS.ErrnoException;
    if (syscall || /^SQLITE_(FULL|IOERR|CANTOPEN|READONLY)/.test(code)) {
      const hint = thenRetry('Check the path, its permissions and the free disk space');
      return new GalleyError({ code: 'system_error', message: describeSystemError(message), hint, cause: error });
    }
    const hint = guidance({
      advice: 'This is a fault in Galley. Trying again is safe; if it recurs, please report it.',
      hint: 'This is a fault in Galley. Running the command again is safe; if it recurs, please report it.',
    });
    return new GalleyError({ code: 'internal_error', message, hint, cause: error });
  }

  /** Low-level code does not know which site or repository it works for, so its caller adds that to the steps. */
  locatedAt(place: StepPlace): GalleyError {
    if (this.guidance.steps.length === 0) return this;
    return new GalleyError({ ...this.toJSON(), hint: locate(this.guidance, place), cause: this.cause });
  }

  toJSON(): ErrorReport {
    const { code, kind, message, details } = this;
    return { code, kind, message, ...hintFields(this.guidance), ...(details && { details }) };
  }
}

/** A site or a remote refused or failed. */
export const upstream = (
  code: string,
  message: string,
  hint: string | Guidance,
  details?: Record<string, unknown>,
): GalleyError => new GalleyError({ code, kind: 'upstream', message, hint, details });

/** Whether Node's code for a failed connection says that the server's certificate is not trusted. */
export const isAboutCertificate = (code: string): boolean => /CERT|SELF_SIGNED|SIGNATURE/.test(code);

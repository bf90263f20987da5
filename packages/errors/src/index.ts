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
  /** What to do next. */
  hint: string;
  details?: Record<string, unknown> | undefined;
}

/** Node says "ENOENT: no such file or directory, open '/a'". */
const inWords = (message: string): string =>
  message.replace(/^(E[A-Z]+): (.+?), (\w+)( '.*')?$/s, 'Galley could not $3$4: $2 ($1).');

export class GalleyError extends Error {
  override readonly name = 'GalleyError';
  readonly code: string;
  readonly kind: ErrorKind;
  readonly hint: string;
  readonly details: Record<string, unknown> | undefined;

  constructor(report: Omit<ErrorReport, 'kind'> & { kind?: ErrorKind; cause?: unknown }) {
    super(report.message, { cause: report.cause });
    this.code = report.code;
    this.kind = report.kind ?? 'failed';
    this.hint = report.hint;
    this.details = report.details;
  }

  static from(error: unknown): GalleyError {
    if (error instanceof GalleyError) return error;
    const message = error instanceof Error ? error.message : String(error);
    const { syscall, code = '' } = (error ?? {}) as NodeJS.ErrnoException;
    if (syscall || /^SQLITE_(FULL|IOERR|CANTOPEN|READONLY)/.test(code)) {
      const hint = 'Check the path, its permissions and the free disk space, then run the command again.';
      return new GalleyError({ code: 'system_error', message: inWords(message), hint, cause: error });
    }
    const hint = 'This is a fault in Galley. Running the command again is safe; if it recurs, please report it.';
    return new GalleyError({ code: 'internal_error', message, hint, cause: error });
  }

  toJSON(): ErrorReport {
    const { code, kind, message, hint, details } = this;
    return { code, kind, message, hint, ...(details && { details }) };
  }
}

/** A site or a remote refused or failed. */
export const upstream = (code: string, message: string, hint: string, details?: Record<string, unknown>): GalleyError =>
  new GalleyError({ code, kind: 'upstream', message, hint, details });

/** Whether Node's code for a failed connection says that the server's certificate is not trusted. */
export const isAboutCertificate = (code: string): boolean => /CERT|SELF_SIGNED|SIGNATURE/.test(code);

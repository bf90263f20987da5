import type { EndpointName, ErrorReport, InputOf, NextStep, OutputOf } from '@galley/sync';

export const PREFIX = '/api/v1';

/** A problem that the service reported, or the failure to reach it. */
export class ApiError extends Error {
  readonly code: string;
  readonly hint: string;
  readonly advice: string | undefined;
  readonly steps: NextStep[];
  readonly details: Record<string, unknown> | undefined;

  constructor(
    report: Omit<ErrorReport, 'kind'>,
    readonly status?: number,
  ) {
    super(report.message);
    this.code = report.code;
    this.hint = report.hint;
    this.advice = report.advice;
    this.steps = report.steps ?? [];
    this.details = report.details;
  }
}

let csrfToken = '';
export function setCsrfToken(token: string): void {
  csrfToken = token;
}

export async function request<T>(method: string, path: string, body?: unknown, signal?: AbortSignal): Promise<T> {
  return (await send(method, path, body, signal)).json().catch(() => undefined);
}

/** Sends JSON or a file, and throws the problem of a reply that is no success. */
export async function send(method: string, path: string, content?: unknown, signal?: AbortSignal): Promise<Response> {
  const [type, body] =
    content instanceof Blob ? ['application/octet-stream', content] : ['application/json', JSON.stringify(content)];
  const headers = { 'x-csrf-token': csrfToken, ...(body !== undefined && { 'content-type': type }) };
  const response = await fetch(path, { method, headers, body, signal }).catch((error) => {
    if (signal?.aborted) throw error;
    const hint = 'Check that the service is running and that you are online, then try again.';
    throw new ApiError({ code: 'offline', message: 'Galley cannot be reached.', hint });
  });
  if (response.ok) return response;
  const reply = await response.json().catch(() => undefined);
  const {
    code = 'bad_reply',
    detail: message = `The service answered ${response.status} ${response.statusText}.`,
    hint = 'If a proxy stands in front of Galley, look at its log.',
    advice,
    steps,
    details,
  } = reply ?? {};
  throw new ApiError({ code, message, hint, advice, steps, details }, response.status);
}

type Description = { paths: Record<string, Record<string, { operationId?: string }>> };
let routes: Map<string | undefined, { method: string; path: string }> | undefined;

/** Routes come from the service's own description, as the types come from its schemas, so neither can drift. */
export async function loadRoutes(): Promise<void> {
  if (routes) return;
  const { paths } = await request<Description>('GET', `${PREFIX}/openapi.json`);
  routes = new Map(
    Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { operationId }]) => [operationId, { method: method.toUpperCase(), path }]),
    ),
  );
}

export function withQuery(path: string, fields: Record<string, unknown>): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined && value !== null);
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return query ? `${path}?${query}` : path;
}

export function call<Name extends EndpointName>(
  name: Name,
  input: InputOf<Name>,
  signal?: AbortSignal,
): Promise<OutputOf<Name>> {
  const route = routes?.get(name);
  if (!route) {
    const message = `The service does not offer ${name}.`;
    return Promise.reject(new ApiError({ code: 'unknown_route', message, hint: 'Reload the page.' }));
  }
  const rest: Record<string, unknown> = { ...input };
  const path = route.path.replace(/\{(\w+)\}/g, (_, field: string) => {
    const value = rest[field];
    delete rest[field];
    return encodeURIComponent(String(value));
  });
  return route.method === 'GET' || route.method === 'DELETE'
    ? request(route.method, withQuery(path, rest), undefined, signal)
    : request(route.method, path, rest, signal);
}

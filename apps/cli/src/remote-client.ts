import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Caller,
  type EndpointName,
  type ErrorKind,
  endpointNamed,
  GalleyError,
  isFinished,
  type Operation,
  pathFieldsOf,
} from '@galley/sync';

const POLL_MS = 300;
const KINDS: Record<number, ErrorKind> = { 400: 'usage', 404: 'missing', 409: 'decision' };

/** Calls the use cases of a running service. */
export class RemoteClient {
  constructor(
    private readonly origin: string,
    private readonly token: string | undefined,
  ) {}

  async call(name: EndpointName, input: object, { onProgress, signal }: Caller): Promise<unknown> {
    const reply = await this.#request(name, input);
    if (endpointNamed(name).mode !== 'operation') return reply;
    let operation = reply as Operation;
    while (!isFinished(operation)) {
      if (operation.progress) onProgress?.(operation.progress);
      await sleep(POLL_MS);
      operation = (await this.#request(signal?.aborted ? 'cancelOperation' : 'getOperation', {
        id: operation.id,
      })) as Operation;
    }
    if (operation.error) throw new GalleyError(operation.error);
    return operation.result;
  }

  async #request(name: EndpointName, input: object): Promise<unknown> {
    const endpoint = endpointNamed(name);
    const fields = new Map(Object.entries(input).filter(([, value]) => value !== undefined));
    const path = endpoint.path.replace(/\{(\w+)\}/g, (_, field: string) =>
      encodeURIComponent(String(fields.get(field))),
    );
    for (const field of pathFieldsOf(endpoint)) fields.delete(field);
    const hasBody = endpoint.method !== 'GET' && endpoint.method !== 'DELETE';
    const query = new URLSearchParams(
      hasBody
        ? []
        : [...fields].flatMap(([field, value]) => [value].flat().map((one): [string, string] => [field, String(one)])),
    );

    let response: Response;
    try {
      response = await fetch(`${this.origin.replace(/\/+$/, '')}/api/v1${path}?${query}`, {
        method: endpoint.method,
        headers: {
          prefer: 'wait=1',
          ...(this.token && { authorization: `Bearer ${this.token}` }),
          ...(hasBody && { 'content-type': 'application/json' }),
        },
        body: hasBody ? JSON.stringify(Object.fromEntries(fields)) : undefined,
        redirect: 'manual',
      });
    } catch (error) {
      const message = `The service at ${this.origin} cannot be reached: ${(((error as Error).cause ?? error) as Error).message}.`;
      throw new GalleyError({
        code: 'server_unreachable',
        message,
        hint: 'Check --server, and that `galley serve` is running there.',
      });
    }
    const body = (await response.json().catch(() => undefined)) as Record<string, never> | undefined;
    if (response.ok && body) return body;
    const { code = 'not_galley', detail, hint = 'Check --server.', advice, steps, details } = body ?? {};
    const message = detail ?? `${this.origin} answered HTTP ${response.status}, and not as Galley does.`;
    throw new GalleyError({
      code,
      kind: detail ? (KINDS[response.status] ?? 'failed') : 'failed',
      message,
      hint,
      advice,
      steps,
      details,
    });
  }
}

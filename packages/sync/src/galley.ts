import { GalleyError } from '@galley/errors';
import type { z } from 'zod';
import type { Endpoint } from './api/endpoint.ts';
import { type EndpointName, endpointNamed, type InputOf, type OutputOf } from './api/index.ts';
import { Installation, type InstallationOptions } from './installation.ts';
import { Runner } from './runner.ts';
import { getRepo } from './state/repos.ts';
import { getSite } from './state/sites.ts';
import { type Caller, Work } from './work.ts';

type Input = Record<string, unknown> & { site?: string; repo?: string };

export function invalidInput(issues: Pick<z.core.$ZodIssue, 'path' | 'message'>[]): GalleyError {
  const reasons = issues.map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  const hint = "See the command's --help, or /api/v1/openapi.json.";
  return new GalleyError({ code: 'invalid_input', kind: 'usage', message: `${reasons.join('; ')}.`, hint });
}

/** The application, which the CLI and the service both call. */
export class Galley {
  private constructor(
    readonly installation: Installation,
    private readonly runner: Runner,
  ) {}

  static async open(options: InstallationOptions): Promise<Galley> {
    const installation = await Installation.open(options);
    const runner = new Runner(installation);
    await runner.closeAbandoned();
    return new Galley(installation, runner);
  }

  /** Runs a use case to its end. */
  async call<Name extends EndpointName>(name: Name, given: InputOf<Name>, caller: Caller): Promise<OutputOf<Name>> {
    const endpoint = endpointNamed(name);
    if (endpoint.mode === 'operation')
      return (await this.start(name, given, caller)).outcome as Promise<OutputOf<Name>>;
    const input = parse(endpoint, given);
    if (endpoint.path.startsWith('/operations')) await this.runner.closeAbandoned();
    const run = () => this.#run(endpoint, input, caller) as Promise<OutputOf<Name>>;
    return endpoint.mode === 'exclusive' ? this.runner.inTurn(await this.#repoOf(input), caller.signal, run) : run();
  }

  /** Starts an operation, once it is clear that what it names exists. */
  async start(name: EndpointName, given: unknown, caller: Caller): Promise<{ id: number; outcome: Promise<unknown> }> {
    const endpoint = endpointNamed(name);
    const input = parse(endpoint, given);
    const { name: repo } = await getRepo(this.installation, await this.#repoOf(input));
    const type = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return this.runner.start({ type, repo, site: input.site ?? null, input }, caller, (caller) =>
      this.#run(endpoint, input, caller),
    );
  }

  async #repoOf({ site, repo }: Input): Promise<string> {
    return site === undefined ? (repo as string) : (await getSite(this.installation, site)).repo;
  }

  async #run(endpoint: Endpoint, input: Input, caller: Caller): Promise<unknown> {
    const work = new Work(this.installation, caller);
    try {
      return await endpoint.run(work, input);
    } finally {
      await work.close();
    }
  }

  /** Stops running operations after their present batch. */
  async close(): Promise<void> {
    await this.runner.close();
    await this.installation.close();
  }
}

function parse({ input }: Endpoint, given: unknown): Input {
  const result = input.safeParse(given);
  if (result.success) return result.data;
  throw invalidInput(result.error.issues);
}

import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { GalleyError, guidance, type StepPlace } from '@galley/errors';
import type { z } from 'zod';
import { updateTimetable, wakeSites } from '../automation/timetable.ts';
import type { Warning } from '../messages/warnings.ts';
import { type Caller, OperationContext } from '../operations/context.ts';
import { Runner } from '../operations/runner.ts';
import { tellSendingSites } from '../release/requests/refresh.ts';
import { Installation, type InstallationOptions } from '../state/installation.ts';
import { getOperation, insertOperation, isFinished, NOBODY, type UnfinishedOperation } from '../state/operations.ts';
import { getRepo } from '../state/repos.ts';
import { getSite, listSites } from '../state/sites.ts';
import { markStale } from '../state/summaries.ts';
import { admit } from './admission.ts';
import { audit, isAudited } from './audit.ts';
import type { Endpoint } from './endpoint.ts';
import { type EndpointName, endpointNamed, type InputOf, type OutputOf } from './index.ts';
import { endpointOfType, operationTypeOf, recoverAbandoned } from './recovery.ts';

const POLL_MS = 200;

export interface Started {
  id: number;
  type: string;
  /** Settles once the log has the operation's end. */
  readonly outcome: Promise<unknown>;
}

type Input = Record<string, unknown> & { site?: string; repo?: string; branch?: string };

export function invalidInput(issues: Pick<z.core.$ZodIssue, 'path' | 'message'>[]): GalleyError {
  const reasons = issues.map(({ path, message }) => {
    const field = path.map((part) => (typeof part === 'number' ? `entry ${part + 1}` : `"${String(part)}"`));
    // Galley's own reasons go on from the field's name, and zod's are sentences.
    const separator = /^[a-z]/.test(message) ? ' ' : ': ';
    return path.length > 0 ? `The value for ${field.reverse().join(' of ')}${separator}${message}` : message;
  });
  const hint = guidance({
    advice: 'Correct it, then try again.',
    hint: "The command's --help, or /api/v1/openapi.json, says what is accepted.",
  });
  return new GalleyError({ code: 'invalid_input', kind: 'usage', message: `${reasons.join('; ')}.`, hint });
}

/** The application, which the CLI and the service both call. */
export class Galley {
  /** "queued" and "ended ID" spare this process the wait for its next look at the log. */
  readonly events = new EventEmitter().setMaxListeners(0);

  private constructor(
    readonly installation: Installation,
    private readonly runner: Runner,
  ) {}

  static async open(options: InstallationOptions): Promise<Galley> {
    const installation = await Installation.open(options);
    await recoverAbandoned(installation).catch(async (error) => {
      await installation.close();
      throw error;
    });
    return new Galley(installation, new Runner(installation));
  }

  /** Runs a use case to its end. */
  async call<Name extends EndpointName>(name: Name, given: InputOf<Name>, caller: Caller): Promise<OutputOf<Name>> {
    const endpoint = endpointNamed(name);
    if (endpoint.mode === 'operation')
      return (await this.start(name, given, caller)).outcome as Promise<OutputOf<Name>>;
    const input = parse(endpoint, given);
    await admit(this.installation.within(caller.reach), endpoint, input);
    if (endpoint.readsOperationLog) await recoverAbandoned(this.installation);
    const repo = endpoint.mode === 'exclusive' ? await this.#repoOf(endpoint, input) : undefined;
    const outcome =
      repo === undefined
        ? this.#run(endpoint, input, caller)
        : this.runner.inTurn(repo, caller.signal, () => this.#runOn(repo, endpoint, input, caller));
    try {
      const result = await outcome;
      if (isAudited(endpoint)) await this.#audit(name, input, result, caller, repo);
      if (endpoint.changesSchedules) await updateTimetable(this.installation);
      return result as OutputOf<Name>;
    } catch (error) {
      throw error instanceof GalleyError ? this.installation.secrets.scrubbed(error) : error;
    }
  }

  /** Starts an operation, once it is clear that what it names exists. A durable one is queued for a worker. */
  async start(name: EndpointName, given: unknown, caller: Caller, { durable = false } = {}): Promise<Started> {
    const { db, presence } = this.installation;
    const endpoint = endpointNamed(name);
    const input = parse(endpoint, given);
    await admit(this.installation.within(caller.reach), endpoint, input);
    const site = (await this.#siteOf(endpoint, input, caller)) ?? null;
    const { name: repo } = await getRepo(this.installation, await this.#repoOf(endpoint, input));
    const what = { type: operationTypeOf(name), repo, site, input, durable };
    const who = { actor: caller.actor.name, email: caller.actor.email, owner: durable ? NOBODY : presence.announce() };
    const id = await insertOperation(db, { ...what, ...who, reach: caller.reach });
    if (!durable) return { id, type: what.type, outcome: this.run({ id, ...what }, caller) };
    this.events.emit('queued');
    const follow = () => this.outcomeOf(id, caller.signal);
    return {
      id,
      type: what.type,
      get outcome() {
        return follow();
      },
    };
  }

  /** Runs an operation that the log has given to this process. */
  run(
    operation: Pick<UnfinishedOperation, 'id' | 'type' | 'repo' | 'input' | 'durable'>,
    caller: Caller,
  ): Promise<unknown> {
    const { id, type, repo, input } = operation;
    const endpoint = endpointNamed(endpointOfType(type) as EndpointName);
    const outcome = this.runner.run(operation, caller, (caller) =>
      this.#runOn(repo, endpoint, input, { ...caller, operation: { id, type } }),
    );
    outcome.catch(() => {}).then(() => this.events.emit(`ended ${id}`));
    return outcome;
  }

  /** Waits for an operation to end, in whichever process. */
  async outcomeOf(id: number, signal?: AbortSignal): Promise<unknown> {
    for (;;) {
      const woken = new AbortController();
      const options = { signal: woken.signal };
      const news = Promise.race([once(this.events, `ended ${id}`, options), sleep(POLL_MS, undefined, options)]).catch(
        () => {},
      );
      try {
        const operation = await getOperation(this.installation.db, id);
        if (operation.error) throw new GalleyError(operation.error);
        if (isFinished(operation)) return operation.result;
        signal?.throwIfAborted();
        this.runner.closing.throwIfAborted();
        await news;
      } finally {
        woken.abort();
      }
    }
  }

  #siteOf = async (endpoint: Endpoint, input: Input, caller?: Caller) =>
    endpoint.siteOf?.(input, this.installation.within(caller?.reach)) ?? input.site;

  /** `repo` is where a site was before the change, if the call took its turn there. */
  async #audit(name: EndpointName, given: Input, result: unknown, caller: Caller, repo?: string): Promise<void> {
    const endpoint = endpointNamed(name);
    const { site = given.site, input = given } = endpoint.logged?.(given, result) ?? {};
    const change = { type: operationTypeOf(name), repo: repo ?? (await this.#repoOf(endpoint, given)), site, input };
    await audit(this.installation, caller, change);
  }

  async #repoOf(endpoint: Endpoint, input: Input): Promise<string> {
    const site = await this.#siteOf(endpoint, input);
    return site === undefined ? (input.repo as string) : (await getSite(this.installation, site)).repo;
  }

  /** The summaries go stale first, in case the process dies, and again last, in case a status ran meanwhile. */
  async #runOn(repo: string, endpoint: Endpoint, input: Input, caller: Caller): Promise<unknown> {
    if (endpoint.keepsStatus || input.dryRun) return this.#run(endpoint, input, caller);
    await markStale(this.installation.db, repo);
    let result: { warnings?: Warning[] } | undefined;
    try {
      result = (await this.#run(endpoint, input, caller)) as typeof result;
      return result;
    } finally {
      await markStale(this.installation.db, input.repo ?? repo);
      if (endpoint.changesSchedules && caller.operation) await updateTimetable(this.installation);
      const warnings = endpoint.changesWhatIsLive ? await tellSendingSites(this.installation, repo, caller) : [];
      result?.warnings?.push(...warnings);
      await wakeSites(this.installation, input.repo ?? repo, { status: true });
    }
  }

  async #run(endpoint: Endpoint, input: Input, caller: Caller): Promise<unknown> {
    const context = new OperationContext(this.installation, caller);
    try {
      return await endpoint.run(context, input);
    } catch (error) {
      const hasSteps = error instanceof GalleyError && error.guidance.steps.length > 0;
      throw hasSteps ? error.locatedAt(await this.#placeOf(input)) : error;
    } finally {
      await context.close();
    }
  }

  async #placeOf(input: Input): Promise<StepPlace> {
    const site = (await listSites(this.installation)).find(({ name }) => name === input.site);
    const { repo, branch } = site ?? input;
    return { site: site?.name, repo, branch };
  }

  /** Stops running operations after their present batch, and starts no more. */
  stopOperations(): Promise<void> {
    return this.runner.close();
  }

  async close(): Promise<void> {
    await this.stopOperations();
    await this.installation.close();
  }
}

function parse({ input }: Endpoint, given: unknown): Input {
  const result = input.safeParse(given);
  if (result.success) return result.data;
  throw invalidInput(result.error.issues);
}

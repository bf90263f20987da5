import { type Caller, type EndpointName, Galley, type InputOf, type OutputOf } from '@galley/sync';
import * as environment from './environment.ts';
import { RemoteClient } from './remote-client.ts';
import { ProgressBar } from './terminal.ts';

export interface GlobalOptions {
  json?: boolean;
  server?: string;
}

/** One run of the CLI: where its calls go, and how their results are shown. */
export class Session {
  /** Set by a result that counts as a failure or a stop. */
  exitCode = 0;
  #galley: Promise<Galley> | undefined;

  constructor(private readonly options: () => GlobalOptions) {}

  get json(): boolean {
    return this.options().json ?? false;
  }

  get server(): string | undefined {
    return this.options().server ?? environment.serverUrl();
  }

  galley(): Promise<Galley> {
    this.#galley ??= Galley.open(environment.installationOptions());
    return this.#galley;
  }

  async call<Name extends EndpointName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
    const { server } = this;
    const bar = new ProgressBar();
    const stop = new AbortController();
    const interrupt = () => stop.abort();
    const caller: Caller = {
      actor: environment.author(environment.userName()),
      signal: stop.signal,
      onProgress: bar.show,
    };
    process.once('SIGINT', interrupt);
    try {
      if (!server) return await (await this.galley()).call(name, input, caller);
      return (await new RemoteClient(server, environment.token()).call(name, input, caller)) as OutputOf<Name>;
    } finally {
      process.off('SIGINT', interrupt);
      bar.clear();
    }
  }

  /** A result that reports a failure is printed as any other, and not as an error. It only sets the exit code. */
  print<Result>(result: Result, view: (result: Result) => string[], exitCodeOf?: (result: Result) => number): void {
    this.exitCode = exitCodeOf?.(result) ?? 0;
    process.stdout.write(`${this.json ? JSON.stringify(result, null, 2) : view(result).join('\n')}\n`);
  }

  async run<Name extends EndpointName>(
    name: Name,
    input: InputOf<Name>,
    view: (result: OutputOf<Name>) => string[],
    exitCodeOf?: (result: OutputOf<Name>) => number,
  ): Promise<void> {
    this.print(await this.call(name, input), view, exitCodeOf);
  }

  async close(): Promise<void> {
    await this.#galley?.then(
      (galley) => galley.close(),
      () => {},
    );
  }
}

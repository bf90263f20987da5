import type { Draft, Person, Repository } from '@galley/repository';
import { Warnings } from '../messages/warnings.ts';
import type { Installation } from '../state/installation.ts';
import type { Progress } from '../state/operations.ts';
import type { Reach } from '../state/reach.ts';
import type { Role } from '../state/role.ts';

export interface Caller {
  /** Who asked, for the operation log and as the author of commits. */
  actor: Person;
  /** Undefined for whoever works on the data folder itself, who may see and do everything. */
  role?: Role | undefined;
  /** The entry in the log, if the call has one. */
  operation?: { id: number; type: string } | undefined;
  /** Undefined unless their token is limited to some repositories or sites. */
  reach?: Reach | undefined;
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** What one call of a use case works with. It closes the repositories that the call opened. */
export class OperationContext {
  readonly warnings = new Warnings();
  readonly #open = new Map<string, Promise<{ repository: Repository; draft: Draft }>>();
  /** As the caller may see it. */
  readonly installation: Installation;

  constructor(
    installation: Installation,
    readonly caller: Caller,
  ) {
    this.installation = installation.within(caller.reach);
  }

  get db(): Installation['db'] {
    return this.installation.db;
  }

  /** Also where a cancelled operation stops. */
  progress(phase: string, done: number, total?: number): void {
    this.caller.signal?.throwIfAborted();
    this.caller.onProgress?.({ phase, done, total });
  }

  /** The draft holds new objects until it is saved. */
  open(repo: string): Promise<{ repository: Repository; draft: Draft }> {
    const opened =
      this.#open.get(repo) ??
      this.installation.openRepository(repo).then((repository) => ({ repository, draft: repository.draft() }));
    this.#open.set(repo, opened);
    return opened;
  }

  async close(): Promise<void> {
    for (const opened of await Promise.allSettled(this.#open.values())) {
      if (opened.status !== 'fulfilled') continue;
      opened.value.draft.discard();
      opened.value.repository.close();
    }
  }
}

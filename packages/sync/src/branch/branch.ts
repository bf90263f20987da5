import { cli, GalleyError, guidance, type StepPlace } from '@galley/errors';
import type { Changes, Chunks, Commit, Draft, Oid, Repository } from '@galley/repository';
import type { OperationContext } from '../operations/context.ts';
import { DEFAULT_BRANCH, DEFAULT_REPO } from '../state/installation.ts';
import { reachesBranch, reachesWholeRepo } from '../state/reach.ts';
import { getRepo } from '../state/repos.ts';
import { attributesAfter, withMediaAsDeclared } from './media/media-form.ts';
import { type ObjectStore, Snapshot } from './snapshot.ts';

export const HEADS = 'refs/heads/';
export const TRACKING = 'refs/remotes/origin/';

export const secondsOf = ({ time }: Commit): number => Math.floor(time.getTime() / 1000);

/** One branch, as it stood when it was opened. */
export class Branch implements ObjectStore {
  #snapshot: Snapshot | undefined;
  #time: number | undefined;

  private constructor(
    readonly context: OperationContext,
    readonly repo: string,
    readonly name: string,
    readonly repository: Repository,
    readonly draft: Draft,
    public head: Oid | undefined,
  ) {}

  static async open(context: OperationContext, { repo, branch }: { repo: string; branch: string }): Promise<Branch> {
    await getRepo(context.installation, repo);
    const { repository, draft } = await context.open(repo);
    return new Branch(context, repo, branch, repository, draft, await repository.readRef(HEADS + branch));
  }

  /** For the steps of an error, so that their commands work on this branch when they are pasted. */
  get stepPlace(): StepPlace {
    const { repo, name } = this;
    return { ...(repo !== DEFAULT_REPO && { repo }), ...(name !== DEFAULT_BRANCH && { branch: name }) };
  }

  get snapshot(): Snapshot {
    this.#snapshot ??= new Snapshot(this, this.head);
    return this.#snapshot;
  }

  /** When the head was committed, in seconds. */
  get time(): number | undefined {
    this.#time ??= this.head ? secondsOf(this.repository.readCommit(this.head)) : undefined;
    return this.#time;
  }

  /** Where the remote's branch was at the last fetch or push. */
  remoteHead(): Promise<Oid | undefined> {
    return this.repository.readRef(TRACKING + this.name);
  }

  /** Stores a media file where the branch keeps such a path, in Git or in LFS. `draft.media` reads it by the ID. */
  addMedia(path: string, chunks: Chunks): Promise<Oid> {
    return this.draft.media.add(chunks, { lfs: attributesAfter(this.snapshot).covers(path) });
  }

  async commit(given: Changes, message: string, otherParent?: Oid, author = this.context.caller.actor): Promise<Oid> {
    const changes = await withMediaAsDeclared(this, given);
    const parents = [this.head, otherParent].filter((parent) => parent !== undefined);
    const commit = this.draft.addCommit({ parents, base: this.head, changes, message, author });
    await this.draft.save();
    await this.moveTo(commit);
    return commit;
  }

  async moveTo(commit: Oid | undefined): Promise<void> {
    await this.repository.updateRef(HEADS + this.name, commit, this.head);
    this.head = commit;
    this.#snapshot = undefined;
    this.#time = undefined;
  }

  /** A commit by its ID, a branch, `origin/BRANCH` or `HEAD`, with `~N` for an ancestor. */
  async resolve(revision: string): Promise<Oid> {
    const [, name = '', back] = /^(.*?)(?:~(\d{0,6}))?$/s.exec(revision) ?? [];
    const refs = await this.repository.listRefs('refs/');
    const candidates = [HEADS + name, `refs/remotes/${name}`, TRACKING + name, name];
    let commit =
      name === 'HEAD'
        ? this.head
        : (candidates.map((ref) => refs.get(ref)).find(Boolean) ?? this.repository.resolveCommit(name));
    for (let steps = back === undefined ? 0 : Number(back || 1); commit && steps > 0; steps--) {
      commit = this.repository.readCommit(commit).parents[0];
    }
    if (commit && this.#isInReach(commit, refs)) return commit;
    throw new GalleyError({
      code: 'unknown_commit',
      kind: 'missing',
      message: `The repository ${this.repo} has no commit or branch ${revision}.`,
      hint: guidance({
        advice: 'The history lists the commits of each branch.',
        hint: cli`${{ action: 'show_history' }} lists commits, and \`galley branch list\` branches.`,
      }),
    });
  }

  /** A token that is limited to sites sees only the history of their branches. */
  #isInReach(commit: Oid, refs: Map<string, Oid>): boolean {
    const { reach } = this.context.installation;
    if (reachesWholeRepo(reach, this.repo)) return true;
    return [...refs].some(([ref, head]) => {
      const prefix = [HEADS, TRACKING].find((one) => ref.startsWith(one));
      if (!prefix || !reachesBranch(reach, this.repo, ref.slice(prefix.length))) return false;
      return this.repository.mergeBases(commit, head).includes(commit);
    });
  }
}

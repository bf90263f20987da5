import { setImmediate as breathe } from 'node:timers/promises';
import { type AttachmentRows, attachmentSection, FIELD_POST_TYPE, type Item, pathOf, type User } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { blobId } from '@galley/repository';
import type { Write, WriteOutcome } from '@galley/wordpress';
import { spelledLike } from '../../branch/respelling.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { exportAll } from '../../site/compare/live.ts';
import type { IndexState } from '../../state/index-rows.ts';
import { mediaBlobOf, versionOf } from '../../state/version.ts';
import { BATCH_ITEMS, batchesOf } from './batches.ts';
import { usedSincePlanning } from './in-use.ts';
import { MEDIA_RANK, rankOf, removalStages, writeStages } from './order.ts';
import { liveItemsOf, payloadOf } from './payload.ts';
import type { Plan } from './plan.ts';
import { type CompletedWrite, indexUpdatesAfterWrites, warnOfUnresolved } from './read-back.ts';
import { ensureSizes } from './sizes.ts';
import { type Step, targetOf } from './step.ts';

interface Ready {
  step: Step;
  item: Item | undefined;
  write: Write<IndexState>;
}

/** Carries out steps on a site. An item that fails is reported, and holds back the items that need it and all removals. */
export class Writer {
  /** Reasons by reference. */
  readonly failures = new Map<string, string>();
  /** The removals that were not tried. */
  readonly kept = new Set<string>();
  readonly #byReference: Map<string, Step>;
  readonly #unresolved = new Map<Step, string[]>();
  readonly #reserved = new Set<string>();
  readonly #done = new Set<Step>();

  constructor(
    private readonly comparison: Comparison,
    private readonly plan: Plan,
  ) {
    this.#byReference = new Map(plan.steps.map((step) => [step.item.reference, step]));
  }

  async run(): Promise<void> {
    const { lookup, context } = this.comparison;
    const { steps } = this.plan;
    await lookup.learnReferences(steps.flatMap(({ needs }) => needs));
    if (steps.length > 0) await lookup.loadFiles();
    const stages = writeStages(steps);
    const isEarly = ([first]: Step[]) => first !== undefined && rankOf(first.item.section) <= MEDIA_RANK;

    // What visitors see now is not rewritten until all that it will point at is there.
    const deferred: Step[][] = [];
    const mustWait = ({ item, needs }: Step) =>
      item.object !== undefined && item.section.type !== FIELD_POST_TYPE && needs.some(this.#isAwaited);
    const begin = (stage: Step[]) => {
      deferred.push(stage.filter(mustWait));
      return this.#perform(stage.filter((step) => !mustWait(step)));
    };
    for (const stage of stages.filter(isEarly)) await begin(stage);
    await ensureSizes(this.comparison, steps);
    for (const stage of stages.filter((stage) => !isEarly(stage))) await begin(stage);
    // Terms and files cannot be reserved, so whatever was written ahead of one that it needs is written again.
    const early = [...this.#unresolved].filter(([, missing]) =>
      missing.some((reference) => lookup.objects.has(reference)),
    );
    await this.#perform(early.map(([step]) => step));
    for (const stage of deferred) await this.#perform(stage);
    await this.#remove(stages.length > 0);

    for (const [{ item }, missing] of this.#unresolved) warnOfUnresolved(context, item.reference, missing);
    context.progress('Writing', steps.length, steps.length);
  }

  async #remove(afterWrites: boolean): Promise<void> {
    const { steps, uses, force } = this.plan;
    const mayBeUsed = afterWrites && !force && this.failures.size === 0;
    for (const reference of mayBeUsed ? await usedSincePlanning(this.comparison, steps, uses) : [])
      this.#fail(reference, 'Somebody put it to use on the site during the apply, so it stays.');
    for (const stage of removalStages(steps, this.comparison)) {
      if (this.failures.size === 0) await this.#perform(stage);
      else for (const { item } of stage) if (!this.failures.has(item.reference)) this.kept.add(item.reference);
    }
  }

  #isAwaited = (reference: string): boolean =>
    this.#byReference.get(reference)?.version !== undefined && !this.comparison.lookup.objects.has(reference);

  async #perform(stage: Step[]): Promise<void> {
    const { lookup } = this.comparison;
    const isFree = ({ item, version, needs }: Step) =>
      version !== undefined &&
      !mediaBlobOf(version) &&
      !lookup.objects.has(item.reference) &&
      !needs.some(this.#isAwaited);
    const free = new Set(stage.length > BATCH_ITEMS ? stage.filter(isFree) : []);
    await this.#create(batchesOf(this.comparison, [...free]));
    for (const batch of batchesOf(
      this.comparison,
      stage.filter((step) => !free.has(step)),
    )) {
      await this.#reserve(batch);
      await this.#write(batch);
    }
    if (stage[0]?.item.section.type === FIELD_POST_TYPE) lookup.forgetFields();
  }

  async #write(batch: Step[], mayRetry = true): Promise<void> {
    const { bridge } = this.comparison.connection;
    const ready = await this.#prepareAll(batch);
    const stored = await this.#takeAll(ready, await bridge.write(ready.map(({ write }) => write)), mayRetry);
    await bridge.record(await indexUpdatesAfterWrites(this.comparison, stored));
  }

  /** For new objects that wait for no other: while the site writes one batch, those before and after it are worked on. */
  async #create(batches: Iterator<Step[]>): Promise<void> {
    const { bridge } = this.comparison.connection;
    const prepareNext = async () => {
      const { done, value } = batches.next();
      return done ? undefined : this.#prepareAll(value);
    };
    let stored: CompletedWrite[] = [];
    for (let ready = await prepareNext(); ready; ) {
      const writing = bridge.write(ready.map(({ write }) => write));
      const meanwhile = prepareNext().then(async (next) => ({
        next,
        updates: await indexUpdatesAfterWrites(this.comparison, stored),
      }));
      await Promise.allSettled([writing, meanwhile]);
      const [outcomes, { next, updates }] = [await writing, await meanwhile];
      await bridge.record(updates);
      stored = await this.#takeAll(ready, outcomes, true);
      ready = next;
    }
    await bridge.record(await indexUpdatesAfterWrites(this.comparison, stored));
  }

  async #prepareAll(batch: Step[]): Promise<Ready[]> {
    this.comparison.context.progress('Writing', this.#done.size, this.plan.steps.length);
    const live = await liveItemsOf(this.comparison, batch);
    const ready: Ready[] = [];
    for (const step of batch) {
      // A request that is on its way needs the event loop.
      if (this.#done.add(step).size % 20 === 0) await breathe();
      const prepared = await this.#prepare(step, live.get(step.item.reference));
      if (prepared) ready.push(prepared);
    }
    return ready;
  }

  async #takeAll(ready: Ready[], outcomes: WriteOutcome[], mayRetry: boolean): Promise<CompletedWrite[]> {
    const [stored, again]: [CompletedWrite[], Step[]] = [[], []];
    for (const [at, one] of ready.entries()) {
      const outcome = outcomes[at] as WriteOutcome;
      if (mayRetry && outcome.status === 'changed' && (await this.#isUnedited(one.step, outcome))) again.push(one.step);
      else stored.push(...this.#take(one, outcome));
    }
    if (again.length > 0) await this.#write(again, false);
    return stored;
  }

  /** Gives IDs to the new posts that this batch refers to, which is what lets posts refer to each other. */
  async #reserve(batch: Step[]): Promise<void> {
    const { lookup, connection, branch } = this.comparison;
    const wanted = [...new Set(batch.flatMap(({ needs }) => needs))].flatMap((reference) => {
      const step = this.#byReference.get(reference);
      const isNewPost = step?.version && step.item.section.kind === 'post' && step.item.section !== attachmentSection;
      return isNewPost && !lookup.objects.has(reference) && !this.#reserved.has(reference) && !this.#done.has(step)
        ? step
        : [];
    });
    const writes = wanted.map(
      (step): Write<IndexState> => ({
        ...targetOf(step, lookup),
        action: 'reserve',
        state: { commit: branch.head ?? '' },
      }),
    );
    for (const [at, outcome] of (await connection.bridge.write(writes)).entries()) {
      const { key } = writes[at] as Write<IndexState>;
      this.#reserved.add(key);
      if (outcome.status === 'written') lookup.register(key, outcome.id);
    }
  }

  async #prepare(step: Step, live: Item | undefined): Promise<Ready | undefined> {
    const { lookup, branch, connection } = this.comparison;
    const { reference } = step.item;
    if (step.version === undefined)
      return { step, item: undefined, write: { ...targetOf(step, lookup), action: 'remove', state: step.state } };

    const lost = step.needs.find((needed) => this.failures.has(needed) && !lookup.objects.has(needed));
    if (lost) return this.#fail(reference, `It needs ${pathOf(lost)}, which could not be written.`);
    const { item, rows, state, unresolved } = payloadOf(this.comparison, step, live);
    if (unresolved.length > 0) this.#unresolved.set(step, unresolved);
    else this.#unresolved.delete(step);

    const media = mediaBlobOf(step.version);
    try {
      const isThere = media === mediaBlobOf(step.item.live) && step.item.read?.mediaSize !== undefined;
      if (media && !isThere) await connection.bridge.upload(media, branch.draft.media.read(media));
    } catch (error) {
      if (!(error instanceof GalleyError) || error.code === 'site_unreachable') throw error;
      return this.#fail(reference, error.message);
    }
    return { step, item, write: { ...targetOf(step, lookup), action: 'put', state, rows } };
  }

  #take({ step, item, write }: Ready, outcome: WriteOutcome): CompletedWrite[] {
    const { reference } = step.item;
    if (outcome.status !== 'written') {
      this.#unresolved.delete(step);
      const edited = 'Somebody changed it on the site during the apply, and their version stays.';
      this.#fail(reference, outcome.status === 'changed' ? edited : outcome.message);
      return [];
    }
    this.#register(reference, outcome);
    const { id, fingerprint, rows } = outcome;
    return [{ step, item, state: write.state, id, fingerprint: fingerprint ?? '', rows }];
  }

  #register(reference: string, { id, fingerprint, rows }: Exclude<WriteOutcome, { status: 'failed' }>): void {
    const { file, login, publicId } = (rows ?? {}) as Partial<AttachmentRows & User>;
    if (id !== null && fingerprint !== null)
      this.comparison.lookup.register(reference, { id, fingerprint, slug: file?.path ?? login ?? '', publicId });
  }

  /**
   * Whether an object whose fingerprint has changed still holds nothing that would be lost: it exports as it did, or
   * as it is about to. One write does that to another, as when a post brings its comments back from the trash.
   */
  async #isUnedited({ item, version }: Step, outcome: WriteOutcome & { status: 'changed' }): Promise<boolean> {
    const { lookup } = this.comparison;
    if (outcome.fingerprint === null) return version === undefined && lookup.objects.delete(item.reference);
    if (!outcome.rows) return false;
    // A row's name starts with that of the row that it belongs to, which this apply may have renamed or removed.
    const asNamedBefore = item.section.kind === 'table' ? [{ ...outcome.rows, name: item.object?.slug ?? '' }] : [];
    const readings = [outcome.rows, ...asNamedBefore].map((rows) => ({ reference: item.reference, rows }));
    const exported = (await exportAll(lookup, readings)).flatMap((live) => {
      if ('problem' in live) return [];
      return versionOf(blobId(spelledLike(item.reference, live.text, [item.live, version])), live.media?.blob);
    });
    if (!exported.some((one) => one === item.live || one === version)) return false;
    this.#register(item.reference, outcome);
    return true;
  }

  #fail(reference: string, reason: string): undefined {
    this.failures.set(reference, reason);
  }
}

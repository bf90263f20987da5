import type { StateStore } from '../state/store.ts';

const SCHEMA = 'galley_queue';

export interface Delivery {
  task: object;
  done(): Promise<unknown>;
}

/** Shares out the tasks that are ready. The tables stay the record, so a task that a queue loses is offered again. */
export interface Queue {
  /** Adds those of `ready` that are not waiting already, and hands this worker up to `count`. */
  take(lane: string, ready: Map<string, object>, count: number): Promise<Delivery[]>;
  close(): Promise<void>;
}

/** On SQLite, the few workers of one machine simply race for the claim. */
const direct: Queue = {
  take: async (_, ready, count) => [...ready.values()].slice(0, count).map((task) => ({ task, done: async () => {} })),
  close: async () => {},
};

export async function openQueue(store: StateStore, lanes: string[], onError: (error: Error) => void): Promise<Queue> {
  if (store.engine === 'sqlite') return direct;
  const { default: PgBoss } = await import('pg-boss');
  const boss = new PgBoss({
    db: { executeSql: (text, values) => store.pool.query(text, values) },
    schema: SCHEMA,
    // Its cron has no seconds, and cannot be made due by a webhook.
    schedule: false,
    archiveCompletedAfterSeconds: 600,
    deleteAfterHours: 1,
  });
  boss.on('error', onError);
  await boss.start();
  for (const name of lanes) {
    // pg-boss could tell a dead worker only by a timeout. The worker's lock tells at once, so nothing is retried here.
    await boss.createQueue(name, { name, policy: 'short', retryLimit: 0, retentionMinutes: 60 });
  }
  return {
    async take(name, ready, batchSize) {
      await boss.insert([...ready].map(([singletonKey, data]) => ({ name, singletonKey, data })));
      const jobs = await boss.fetch<object>(name, { batchSize });
      return jobs.map(({ id, data }) => ({ task: data, done: () => boss.complete(name, id) }));
    },
    close: () => boss.stop({ graceful: false }),
  };
}

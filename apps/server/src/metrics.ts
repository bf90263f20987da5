import { type Caller, type Galley, measure } from '@galley/sync';
import type { FastifyInstance } from 'fastify';
import { Gauge, Histogram, Registry } from 'prom-client';
import { type Access, KEEPS_TO_REACH } from './access.ts';

/** Counts every request of the app, and serves /metrics to any token, since it names the sites. */
export async function addMetrics(app: FastifyInstance, galley: Galley, access: Access): Promise<void> {
  const traffic = new Registry();
  const requests = new Histogram({
    name: 'galley_http_request_duration_seconds',
    help: 'How long requests took.',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.01, 0.1, 1, 10, 100],
    registers: [traffic],
  });
  app.addHook('onResponse', async ({ method, routeOptions }, reply) => {
    requests.observe({ method, route: routeOptions.url ?? '', status: reply.statusCode }, reply.elapsedTime / 1000);
  });

  await app.register(async (scope) => {
    access.guard(scope);
    const schema = { operationId: 'getMetrics', summary: 'Metrics for Prometheus', 'x-role': 'viewer' } as const;
    scope.get('/metrics', { schema, config: KEEPS_TO_REACH }, async (request, reply) => {
      const { reach } = access.callerOf(request);
      const state = await stateOf(galley, reach);
      // The requests of all clients are counted together.
      return reply.type(state.contentType).send(await Registry.merge(reach ? [state] : [traffic, state]).metrics());
    });
  });
}

/** Read from the database at each scrape, so it covers the CLI's work too and outlasts a restart. */
async function stateOf(galley: Galley, reach: Caller['reach']): Promise<Registry> {
  const registry = new Registry();
  const gauge = (name: string, help: string, ...labelNames: string[]) =>
    new Gauge({ name, help, labelNames, registers: [registry] });
  const { operations, schedules, sites } = await measure(galley.installation.within(reach));

  gauge('galley_workers', 'Processes that run the queue and the schedules.').set(galley.installation.workers.count());
  const logged = gauge('galley_operations', 'Operations in the log.', 'type', 'state');
  for (const { type, state, count } of operations) logged.set({ type, state }, count);
  const failing = gauge('galley_schedule_failing', 'Whether the last run of a schedule failed.', 'kind', 'target');
  const ran = gauge('galley_schedule_last_run_timestamp_seconds', 'When a schedule last ran.', 'kind', 'target');
  for (const { kind, target, error, lastAt } of schedules) {
    failing.set({ kind, target }, Number(error !== null));
    if (lastAt) ran.set({ kind, target }, Date.parse(lastAt) / 1000);
  }
  const items = gauge('galley_site_items', 'Items that differed at the last status.', 'site', 'status');
  for (const site of sites.filter(({ checkedAt }) => checkedAt)) {
    for (const status of ['uncommitted', 'unapplied', 'both'] as const)
      items.set({ site: site.name, status }, site[status]);
  }
  gauge('process_resident_memory_bytes', 'Resident memory.').set(process.memoryUsage.rss());
  gauge('process_start_time_seconds', 'When the process started.').set(Math.round(performance.timeOrigin / 1000));
  return registry;
}

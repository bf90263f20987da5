import { it, onTestFinished } from 'vitest';
import { startDebianHost } from '../harness/debian-host.ts';
import { expectRoundTrip } from '../harness/round-trip.ts';

it('a site on a database server reaches another exactly, and an edit comes back', async () => {
  const host = await startDebianHost();
  onTestFinished(() => host.stop());
  await expectRoundTrip(host);
});

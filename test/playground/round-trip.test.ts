import { it, onTestFinished } from 'vitest';
import { startPlaygroundHost } from '../harness/playground-host.ts';
import { expectRoundTrip } from '../harness/round-trip.ts';

it('a site on SQLite reaches another exactly, and an edit comes back', { timeout: 900_000 }, async () => {
  const host = await startPlaygroundHost({ onProgress: (line) => process.stderr.write(`${line}\n`) });
  onTestFinished(() => host.stop());
  await expectRoundTrip(host);
});

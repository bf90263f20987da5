import { expect, it, onTestFinished, vi } from 'vitest';
import { Transport } from './transport.ts';

it('leaves no timer behind for a call that was cancelled before it began', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const site = { url: 'http://127.0.0.1:1', user: 'admin', password: 'unused' };
  const transport = new Transport(site, { signal: AbortSignal.abort(new Error('Stopped')) });
  await expect(transport.call('info', {})).rejects.toThrow('Stopped');
  expect(vi.getTimerCount()).toBe(0);
});

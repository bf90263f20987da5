import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';

const FLOODS = join(import.meta.dirname, 'floods.ts');
/** Processor time, unlike the clock, does not depend on what else the machine is doing. */
const CAPPED = 'ulimit -t 60 && exec "$0" --max-old-space-size=384 --import tsx "$@"';

it.skipIf(process.platform === 'win32').each(['blocks', 'shortcodes', 'serialized', 'tokens'])(
  'gets through floods of %s within a cap on time and memory',
  { timeout: 900_000 },
  async (kind) => {
    const output = await new Promise<string>((resolve) => {
      execFile('sh', ['-c', CAPPED, process.execPath, FLOODS, kind], (_, stdout, stderr) => resolve(stdout + stderr));
    });
    expect(output).toMatch(/^done$/m);
  },
);

// Runs beside the tests. Its input closes when they stop or die, even by SIGKILL, and then it cleans up after them.
import { rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';

const folder = process.argv[2];
const groups = new Set();

for await (const line of createInterface({ input: process.stdin })) {
  const [event, pid] = line.split(' ');
  if (event === 'started') groups.add(Number(pid));
  else groups.delete(Number(pid));
}

for (const pid of groups) {
  try {
    process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') console.error(error);
  }
}
await rm(folder, { recursive: true, force: true, maxRetries: 10 });

import { writeSync } from 'node:fs';
import { join } from 'node:path';
import { Repository } from '../index.ts';
import { errorCode } from './files.ts';
import { withLock } from './lock-file.ts';

const [task, dir = ''] = process.argv.slice(2);
const repo = await Repository.open(dir);
const main = 'refs/heads/main';

if (task === 'die') {
  repo.draft().addBlob('never saved');
  await withLock(join(dir, main), () => process.kill(process.pid, 'SIGKILL'));
}

for (let done = 0; done < 10 || task === 'repack'; ) {
  const base = await repo.readRef(main);
  const draft = repo.draft();
  const changes = new Map([[`${task}/${done}`, draft.addBlob('content')]]);
  const author = { name: 'Racer', email: 'racer@example.com' };
  const commit = draft.addCommit({ parents: base ? [base] : [], base, changes, message: 'Race', author });
  await draft.save();
  try {
    await repo.updateRef(main, commit, base);
    done++;
  } catch (error) {
    if (errorCode(error) !== 'ref_moved') throw error;
  }
  if (task === 'repack') {
    await repo.repack();
    // This fails, and so ends the process, once the test has gone.
    writeSync(1, '.');
  }
}

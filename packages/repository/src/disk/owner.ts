import { createHash } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { errorCode } from './files.ts';

/** A process ID means something only on one machine, and there only within one container. */
const scope = createHash('sha1').update(`${hostname()} ${pidNamespace()}`).digest('hex').slice(0, 12);

/** Marks the locks and temporary files of this process. */
export const PROCESS_MARK = `${scope}-${process.pid}`;

/** False when that cannot be known, as for a mark from another machine. */
export function ownerHasDied(mark: string): boolean {
  const [markScope, pid] = mark.split('-');
  if (markScope !== scope) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

function pidNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

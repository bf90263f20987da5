import type { Oid } from '@galley/repository';
import { z } from 'zod';
import type { Branch } from '../branch.ts';

export const backupRef = z.string().nullable().describe('The ref that keeps the former head. `reset --to` takes it.');

/** Moves a branch to a commit that need not descend from its head, and returns the ref that keeps that head. */
export async function moveWithBackup(branch: Branch, target: Oid | undefined): Promise<string | null> {
  const { head, repository } = branch;
  if (head === target) return null;
  const backup = head ? `refs/galley/backups/${new Date().toISOString().replace(/\D/g, '')}-${head.slice(0, 8)}` : null;
  if (backup) await repository.updateRef(backup, head, undefined);
  await branch.moveTo(target);
  return backup;
}

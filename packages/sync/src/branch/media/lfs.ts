import { NEW_PROJECT_FILE, PROJECT_PATH } from '@galley/content';
import { ATTRIBUTES_FILE, type Changes } from '@galley/repository';
import { z } from 'zod';
import { warning } from '../../messages/warnings.ts';
import type { Branch } from '../branch.ts';
import { refuseWhileMerging } from '../merge/attempt.ts';
import { withMediaAsDeclared } from './media-form.ts';
import { ATTACHMENTS_FOLDER } from './media-path.ts';
import { storageOf, storageReport } from './report.ts';

const RULES_PATH = `${ATTACHMENTS_FOLDER}/${ATTRIBUTES_FILE}`;
const RULES = [
  '* filter=lfs diff=lfs merge=lfs -text',
  'attachment.json !filter !diff !merge !text',
  '.* !filter !diff !merge !text',
];

export const lfsResult = storageReport.extend({
  commit: z.string().nullable().describe('Null if there was nothing to change.'),
  warnings: z.array(warning),
});

/**
 * The option is a .gitattributes file on the branch, so it reaches every installation and every Git client. The commit
 * that changes it moves the present files too. Earlier commits stay as they are.
 */
export async function setLfs(branch: Branch, enabled: boolean): Promise<z.infer<typeof lfsResult>> {
  await refuseWhileMerging(branch);
  const { snapshot, draft, context } = branch;
  snapshot.project();
  const blob = snapshot.files.get(RULES_PATH);
  const lines = (blob ? draft.readBlob(blob).toString() : '').trim().split(/\r?\n/).filter(Boolean);
  // Other lines come last, so that an exception that somebody has added still holds.
  const next = [...(enabled ? RULES : []), ...lines.filter((line) => !RULES.includes(line))];

  const changes: Changes = new Map();
  if (next.join() !== lines.join()) {
    changes.set(RULES_PATH, next.length > 0 ? draft.addBlob(`${next.join('\n')}\n`) : undefined);
    if (!snapshot.files.has(PROJECT_PATH)) changes.set(PROJECT_PATH, draft.addBlob(NEW_PROJECT_FILE));
  }
  const moved = await withMediaAsDeclared(branch, changes, { everyFile: true });
  const message = enabled ? 'Keep media in Git LFS' : 'Keep media in Git';
  const commit = moved.size > 0 ? await branch.commit(moved, message) : null;

  const report = storageOf(branch);
  if (!enabled && report.media.inLfs.files > 0) {
    context.warnings.add('lfs_rules', `Other lines in a ${ATTRIBUTES_FILE} file still keep media in Git LFS.`);
  }
  return { ...report, commit, warnings: context.warnings.list() };
}

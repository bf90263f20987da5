import { z } from 'zod';
import { listOfText, name } from '../operations/input-fields.ts';
import { inspection } from '../transfer/import/inspection.ts';
import { importFields, readFields } from '../transfer/import/job.ts';
import { importResult } from '../transfer/import/report.ts';
import { Uploads, upload, uploadId } from '../transfer/uploads.ts';
import { branchEndpoint } from './branch-endpoint.ts';
import { endpoint, onlyWhatIsInReach } from './endpoint.ts';

/** Loaded on first use, so that no other command waits for the readers' libraries. */
const importing = () => import('../transfer/import/import.ts');

export const transferEndpoints = {
  import: branchEndpoint({
    method: 'POST',
    path: '/imports',
    summary: 'Import an upload, another site or a branch of PushPull as one commit, or preview that',
    role: 'editor',
    mode: 'operation',
    repeatable: true,
    fields: {
      upload: uploadId.optional(),
      fromSite: name.optional().describe('A connected site that follows another branch.'),
      convert: z.boolean().optional().describe("Converts the branch itself from PushPull's format."),
      withSite: name.optional().describe('For a conversion, the site that has what PushPull omits.'),
      only: listOfText.optional().describe('Domain IDs.'),
      ...importFields,
    },
    touches: ({ fromSite, withSite }) => ({ sites: [fromSite, withSite] }),
    output: importResult,
    run: async (branch, options) => (await importing()).importInto(branch, options),
  }),
  inspectUpload: endpoint({
    method: 'POST',
    path: '/uploads/{id}/inspect',
    summary: "Tell an upload's format, and how a spreadsheet's columns would map",
    role: 'editor',
    input: z.strictObject({ id: uploadId, ...readFields }),
    touches: onlyWhatIsInReach,
    output: inspection,
    run: async (context, { id, ...options }) => (await importing()).inspect(context, id, options),
  }),
  unlockUpload: endpoint({
    method: 'POST',
    path: '/uploads/{id}/unlock',
    summary: 'Decrypt an upload that is encrypted with age',
    role: 'editor',
    input: z.strictObject({
      id: uploadId,
      secret: z.string().min(1).max(20_000).describe('A passphrase, or the text of an identity file.'),
    }),
    touches: onlyWhatIsInReach,
    output: upload,
    run({ installation, caller }, { id, secret }) {
      const uploads = new Uploads(installation);
      return uploads.unlock(uploads.own(id, caller), secret);
    },
  }),
  removeUpload: endpoint({
    method: 'DELETE',
    path: '/uploads/{id}',
    summary: 'Remove an upload before its day is over',
    role: 'editor',
    input: z.strictObject({ id: uploadId }),
    touches: onlyWhatIsInReach,
    output: z.object({ id: uploadId }),
    async run({ installation, caller }, { id }) {
      const uploads = new Uploads(installation);
      uploads.remove(caller.reach ? uploads.own(id, caller) : id);
      return { id };
    },
  }),
};

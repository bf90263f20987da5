import { z } from 'zod';
import { escapeTokens } from '../text/tokens.ts';
import { type Codec, inSchemaOrder, link } from './codec.ts';
import { type PostRows, postCodec, postFields, sortPost } from './post.ts';

export interface AttachmentRows extends PostRows {
  file: {
    /** Of the original, under uploads/. */
    path: string;
    scaled: boolean;
    editedFrom: number;
    croppedFrom: number;
    /** The Git blob ID of the bytes. Absent when the file is missing. */
    blob?: string | undefined;
    size?: number | undefined;
    /** If the file is missing and `path` is a scaled or rotated copy's, the path that was uploaded. */
    original?: string | undefined;
  };
  /** From a plugin that gives the library folders. */
  folder?: string[] | undefined;
}

const schema = z.strictObject({
  file: z.string().max(1000).describe('Where the original belongs, under uploads/. Empty if it has no file there.'),
  scaled: z.boolean().optional().describe('Whether WordPress shows a "-scaled" copy in place of the original.'),
  editedFrom: link.optional(),
  croppedFrom: link.optional(),
  folder: z
    .array(z.string().min(1).max(150))
    .max(50)
    .optional()
    .describe('Its folders, outermost first, where a plugin gives the media library folders.'),
  ...postFields,
});
export type Attachment = z.infer<typeof schema>;

/** Whether a path stays under uploads/. Some plugins put a URL in its place. */
export const isPlainPath = (path: string): boolean => !/(^|\/)(\.|\/|$)|[\\:\p{Cc}]/u.test(path);

export const attachmentCodec: Codec<AttachmentRows, Attachment> = {
  name: 'attachment',
  schema,
  tidy: (attachment) => inSchemaOrder(schema, sortPost(attachment)),

  export: (rows, exporter, type) => ({
    file: isPlainPath(rows.file.path) ? escapeTokens(rows.file.path) : '',
    scaled: rows.file.scaled,
    editedFrom: rows.file.editedFrom ? exporter.name('post', rows.file.editedFrom) : undefined,
    croppedFrom: rows.file.croppedFrom ? exporter.name('post', rows.file.croppedFrom) : undefined,
    folder: rows.folder,
    ...postCodec.export(rows, exporter, type),
  }),

  import: (attachment, importer, type) => ({
    ...postCodec.import(attachment, importer, type),
    ...(attachment.folder && { folder: attachment.folder }),
    file: {
      path: importer.text(attachment.file),
      scaled: attachment.scaled ?? false,
      editedFrom: importer.id(attachment.editedFrom),
      croppedFrom: importer.id(attachment.croppedFrom),
    },
  }),
};

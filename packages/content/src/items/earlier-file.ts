import { z } from 'zod';
import { escapeTokens } from '../text/tokens.ts';
import { type Codec, link } from './codec.ts';

export interface EarlierFileRows {
  attachment: number;
  file: { path: string; blob?: string | undefined; size?: number | undefined };
}

const schema = z.strictObject({
  file: z.string().min(1).max(1000).describe('Where it belongs, under uploads/.'),
  of: link.describe('The attachment that had it before it was edited.'),
});

/** Editing a picture in the library gives it new files, and content that shows the old ones goes on doing so. */
export const earlierFileCodec: Codec<EarlierFileRows, z.infer<typeof schema>> = {
  name: 'earlier-file',
  schema,
  tidy: ({ file, of }) => ({ file, of }),
  export: ({ file, attachment }, exporter) => ({
    file: escapeTokens(file.path),
    of: exporter.name('post', attachment),
  }),
  import: ({ file, of }, importer) => ({ attachment: importer.id(of), file: { path: importer.text(file) } }),
};

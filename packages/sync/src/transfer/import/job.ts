import { type Context, type Facts, FORMATS, mapping } from '@galley/transfer';
import { z } from 'zod';
import type { Branch } from '../../branch/branch.ts';
import type { Catalog } from './catalog.ts';
import type { MediaIntake } from './media-intake.ts';
import type { Provenance } from './provenance.ts';
import type { Report } from './report.ts';
import type { ScratchFile } from './scratch.ts';

const typeName = z.string().regex(/^[\w-]{1,32}$/, 'must be the name of a post type or taxonomy, such as post');

/** How to read a file. */
export const readFields = {
  format: z.enum(FORMATS).optional().describe('Detected unless given.'),
  type: typeName.optional().describe('The post type of what states none.'),
  taxonomy: typeName.optional().describe('Makes the rows of a CSV file terms of this taxonomy.'),
  mapping: mapping.optional(),
  encoding: z.string().max(40).optional(),
  delimiter: z
    .string()
    .regex(/^([^"\r\n]|tab|\\t)$/i, 'must be one character, or tab')
    .optional(),
};

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

export const importFields = {
  ...readFields,
  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional(),
  decimal: z.enum(['.', ',']).optional(),
  timezone: z
    .string()
    .refine(isTimeZone, 'must be a time zone such as Europe/Paris')
    .optional()
    .describe("By default the branch's."),
  status: z
    .enum(['draft', 'pending', 'publish', 'private'])
    .optional()
    .describe('Of new posts that state none. Draft by default.'),
  author: z.string().min(1).optional().describe('The login of the author of new posts that state none.'),
  authors: z.record(z.string(), z.string().min(1)).optional().describe("Logins here, by the source's."),
  createTerms: z.boolean().optional().describe('False makes a term that does not exist a fault of its row.'),
  siteUrl: z
    .url({ protocol: /^https?$/ })
    .optional()
    .describe('The site that the content was written for. Links to it become links to each site.'),
  source: z
    .string()
    .min(1)
    .max(200)
    .optional()
    .describe('Names the source, so that a newer file updates what an older one brought.'),
  onConflict: z.enum(['merge', 'source', 'ours']).default('merge').describe('For items that changed on both sides.'),
  sameSlug: z
    .enum(['match', 'apart'])
    .optional()
    .describe('Whether a post that is new here is the one that has its slug.'),
  fetchMedia: z.boolean().optional(),
  mediaHosts: z
    .array(z.string().regex(/^[^\s/@]+$/, 'must be a host, such as cdn.example.com'))
    .optional()
    .describe("Hosts to download from, besides the source's own."),
  strict: z.boolean().optional().describe('Imports nothing if any row is at fault.'),
  dryRun: z.boolean().optional(),
  message: z.string().optional(),
};

export type ImportOptions = z.output<z.ZodObject<typeof importFields>> & { only?: string[] | undefined };

/** One import, once its source has been read. */
export interface ImportJob {
  branch: Branch;
  options: ImportOptions;
  readContext: Context;
  facts: Facts;
  /** The name under which the branch remembers it. */
  source: string;
  catalog: Catalog;
  provenance: Provenance;
  media: MediaIntake;
  scratch: ScratchFile;
  report: Report;
}

import { domainById } from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import { type Context, detect, type Format, openSheet, plainFields } from '@galley/transfer';
import type { Branch } from '../branch/branch.ts';
import { refuseWhileMerging } from '../merge/attempt.ts';
import type { Work } from '../work.ts';
import { convert } from './convert.ts';
import type { Inspection } from './inspection.ts';
import type { ImportOptions } from './job.ts';
import { runImport } from './pipeline.ts';
import type { ImportResult } from './report.ts';
import { Scratch } from './scratch.ts';
import { siteSource } from './site-source.ts';
import { Uploads } from './uploads.ts';

const SAMPLE_ROWS = 5;

export interface SourceChoice {
  upload?: string | undefined;
  fromSite?: string | undefined;
  convert?: boolean | undefined;
  withSite?: string | undefined;
}

async function withScratch<Result>(
  { installation }: Work,
  use: (scratch: Scratch) => Promise<Result>,
): Promise<Result> {
  const scratch = new Scratch(new Uploads(installation).folder);
  try {
    return await use(scratch);
  } finally {
    scratch.close();
  }
}

async function openUpload(work: Work, id: string, format: Format | undefined, scratch: Scratch) {
  const onLink = (path: string) =>
    work.warnings.add('link_left_out', `${path} is a symbolic link, which is not followed.`);
  const uploads = new Uploads(work.installation);
  const { name, source, isTrusted } = uploads.open(uploads.own(id, work.caller), onLink);
  return { ...(await detect(name, source, scratch.keep, format)), label: name, isTrusted };
}

export async function importInto(branch: Branch, options: ImportOptions & SourceChoice): Promise<ImportResult> {
  const { upload, fromSite } = options;
  if ([upload, fromSite, options.convert].filter(Boolean).length !== 1) {
    const hint = guidance({
      advice: 'Choose a file, a folder or a site to import from.',
      hint: 'Name a file or a folder, or give --from-site SITE or --convert.',
    });
    throw new GalleyError({
      code: 'invalid_input',
      kind: 'usage',
      message: 'An import takes exactly one source.',
      hint,
    });
  }
  const typo = options.only?.find((id) => !domainById(id));
  if (typo)
    throw new GalleyError({
      code: 'unknown_domain',
      kind: 'usage',
      message: `${typo} is no domain.`,
      hint: guidance({
        advice: "The site's settings list them.",
        hint: '`galley domains SITE` lists them.',
      }),
    });
  await refuseWhileMerging(branch);
  return withScratch(branch.work, async (scratch) => {
    if (options.convert) return convert(branch, options, scratch);
    const source = upload
      ? await openUpload(branch.work, upload, options.format, scratch)
      : await siteSource(branch, fromSite as string, options);
    return runImport(branch, source, options, scratch);
  });
}

/** What an upload is, and for a spreadsheet, how its columns would map. */
export function inspect(
  work: Work,
  id: string,
  options: Context['options'] & { format?: Format | undefined },
): Promise<Inspection> {
  return withScratch(work, async (scratch) => {
    const { format, label: name, file } = await openUpload(work, id, options.format, scratch);
    if (format !== 'csv' || !file) return { name, format, table: null, warnings: work.warnings.list() };
    const sheet = await openSheet(file, { options, warn: (code, message) => work.warnings.add(code, message) });
    const rows: string[][] = [];
    for await (const { cells } of sheet.table.rows()) if (rows.push(cells) === SAMPLE_ROWS) break;
    const columns = sheet.columns
      .filter(({ at }) => at >= 0)
      .map(({ header, at, rule }) => ({
        header,
        field: rule?.field ?? null,
        samples: rows.map((cells) => cells[at]?.slice(0, 200) ?? ''),
      }));
    const {
      table: { delimiter, headerRow },
      ofTerms,
    } = sheet;
    return {
      name,
      format,
      table: { delimiter, headerRow, ofTerms, columns, fields: plainFields(ofTerms) },
      warnings: work.warnings.list(),
    };
  });
}

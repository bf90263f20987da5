import { domainById } from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import { type Context, detect, type Format, openSheet, plainFields } from '@galley/transfer';
import type { Branch } from '../../branch/branch.ts';
import { refuseWhileMerging } from '../../branch/merge/attempt.ts';
import type { OperationContext } from '../../operations/context.ts';
import { convert } from '../convert.ts';
import { Uploads } from '../uploads.ts';
import type { Inspection } from './inspection.ts';
import type { ImportOptions } from './job.ts';
import { runImport } from './pipeline.ts';
import type { ImportResult } from './report.ts';
import { ScratchFile } from './scratch.ts';
import { siteSource } from './site-source.ts';

const SAMPLE_ROWS = 5;

export interface SourceChoice {
  upload?: string | undefined;
  fromSite?: string | undefined;
  convert?: boolean | undefined;
  withSite?: string | undefined;
}

async function withScratch<Result>(
  { installation }: OperationContext,
  use: (scratch: ScratchFile) => Promise<Result>,
): Promise<Result> {
  const scratch = new ScratchFile(new Uploads(installation).folder);
  try {
    return await use(scratch);
  } finally {
    scratch.close();
  }
}

async function openUpload(context: OperationContext, id: string, format: Format | undefined, scratch: ScratchFile) {
  const onLink = (path: string) =>
    context.warnings.add('link_left_out', `${path} is a symbolic link, which is not followed.`);
  const uploads = new Uploads(context.installation);
  const { name, source, isTrusted } = uploads.open(uploads.own(id, context.caller), onLink);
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
  return withScratch(branch.context, async (scratch) => {
    if (options.convert) return convert(branch, options, scratch);
    const source = upload
      ? await openUpload(branch.context, upload, options.format, scratch)
      : await siteSource(branch, fromSite as string, options);
    return runImport(branch, source, options, scratch);
  });
}

/** What an upload is, and for a spreadsheet, how its columns would map. */
export function inspect(
  context: OperationContext,
  id: string,
  options: Context['options'] & { format?: Format | undefined },
): Promise<Inspection> {
  return withScratch(context, async (scratch) => {
    const { format, label: name, file } = await openUpload(context, id, options.format, scratch);
    if (format !== 'csv' || !file) return { name, format, table: null, warnings: context.warnings.list() };
    const sheet = await openSheet(file, { options, warn: (code, message) => context.warnings.add(code, message) });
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
      warnings: context.warnings.list(),
    };
  });
}

import { readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { csvMapping, exportRequest, FORMATS, invalidInput, reportCsv, sampleCsv } from '@galley/sync';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Session } from '../session.ts';
import { readSecret } from '../terminal.ts';
import { exportView, importView } from '../views/transfer.ts';
import { commaList, command, onBranch, onlyOption, usageError } from './options.ts';
import { saveExport, uploadSource } from './transfer-files.ts';

const choice = (flags: string, description: string, ...choices: string[]) =>
  new Option(flags, description).choices(choices);
const gathered = (value: string, earlier: string[] = []): string[] => [...earlier, ...commaList(value)];

function pair(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, from, to] = /^(.+?)=(.+)$/.exec(value) ?? [];
  if (!from || !to) throw new InvalidArgumentError('It must be OLD=NEW.');
  return { ...earlier, [from]: to };
}

function readMapping(file: string) {
  const bytes = readFileSync(file);
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes));
  } catch (error) {
    throw usageError(
      `${file} is not valid JSON: ${(error as Error).message}.`,
      'Correct it; docs/importing.md describes a mapping.',
    );
  }
  const { data, error } = csvMapping.safeParse(json);
  if (data) return data;
  const inner = error.issues.map((issue) => {
    const detail =
      issue.code === 'invalid_union'
        ? issue.errors.flat().find(({ path, code }) => path.length > 0 || code !== 'invalid_type')
        : undefined;
    return { path: [file, ...issue.path, ...(detail?.path ?? [])], message: detail?.message ?? issue.message };
  });
  throw invalidInput(inner);
}

function declareImport(program: Command): Command {
  const description =
    'Import a file, a folder or another site as one commit. Importing it again changes nothing, and a newer version keeps the edits made here.';
  const examples = [
    'galley import export.xml --fetch-media',
    'galley import events.csv --type event --dry-run',
    'galley import --sample posts.csv               # a spreadsheet to fill in',
    'galley import --from-site old-shop --report outcome.csv',
    "galley import --convert                        # this branch, from PushPull's format",
  ];
  return onBranch(command(program, 'import [file]', description, ...examples))
    .option('--dry-run', 'show what would happen to each item, and commit nothing')
    .option('-m, --message <text>', 'the commit message')
    .option('--report <file>', "write each item's old ID, key and outcome as CSV")
    .option('--strict', 'import nothing if any row is at fault')
    .addOption(new Option('--only <domain...>', 'only these domains'))
    .addOption(
      choice('--on-conflict <who>', 'for items that changed on both sides (default: merge)', 'merge', 'source', 'ours'),
    )
    .addOption(
      choice('--same-slug <is>', 'whether a post that is new here is the one that has its slug', 'match', 'apart'),
    )
    .option('--source <name>', 'the name under which the branch remembers the source')
    .optionsGroup('Sources:')
    .addOption(choice('--format <format>', 'the format, where it is not detected', ...FORMATS))
    .option('--from-site <site>', 'import a connected site that follows another branch')
    .option('--convert', "convert the branch from PushPull's format, keeping its history")
    .option('--with-site <site>', 'for --convert, the site that has what PushPull omits')
    .option('--passphrase-stdin', 'decrypt the file with a passphrase from standard input')
    .option('--identity <file>', 'decrypt the file with an age identity')
    .optionsGroup('Content:')
    .option('--type <post type>', 'the post type of what states none')
    .addOption(
      choice(
        '--status <status>',
        'the status of new posts that state none (default: draft)',
        'draft',
        'pending',
        'publish',
        'private',
      ),
    )
    .option('--author <login>', 'the author of new posts that state none')
    .option('--map-author <old=new>', "a login here for one of the source's; may be repeated", pair)
    .option('--no-create-terms', 'skip a row that names a term which does not exist')
    .option('--site-url <url>', 'the site that the content was written for')
    .option('--fetch-media', "download media from the source's own site")
    .option('--media-host <host>', 'a further host to download from; may be repeated', gathered)
    .optionsGroup('Spreadsheets and text:')
    .option('--taxonomy <taxonomy>', 'the rows are terms of this taxonomy')
    .option('--mapping <file>', 'what the columns are, and their rules, as JSON')
    .option('--save-mapping <file>', 'write how the columns map, to edit and use again, and import nothing')
    .option('--sample', 'write a spreadsheet to fill in to the file, and import nothing')
    .option('--encoding <name>', 'such as windows-1252, where it is not detected')
    .option('--delimiter <character>', 'such as ";" or tab, where it is not detected')
    .addOption(choice('--date-order <order>', 'how to read 01/02/2024', 'dmy', 'mdy', 'ymd'))
    .addOption(choice('--decimal <mark>', 'how to read 1.234', 'point', 'comma'))
    .option('--timezone <zone>', "the zone of dates that state none (default: the branch's)");
}

function addImportCommand(program: Command, session: Session): void {
  const wrote = (file: string) => session.print({ file }, () => [`Wrote ${file}.`]);
  declareImport(program).action(async (file: string | undefined, options) => {
    const { report, sample, saveMapping, passphraseStdin, identity, mapAuthor, mediaHost, decimal, ...rest } = options;
    const mapping = options.mapping && readMapping(options.mapping);
    if (!file && (sample || saveMapping))
      throw usageError('The name of a CSV file is missing.', 'Add it after `galley import`.');
    if (file && sample) {
      if (statSync(file, { throwIfNoEntry: false }))
        throw usageError(`${file} exists.`, 'Give the sample another name.');
      writeFileSync(file, sampleCsv({ type: options.type, taxonomy: options.taxonomy, ...mapping }));
      return wrote(file);
    }
    // The path is checked first. Otherwise a wrong one would lose the report of an import that is already committed.
    if (report) statSync(path.dirname(report));
    const secret = identity
      ? readFileSync(identity, 'utf8')
      : passphraseStdin
        ? await readSecret('Passphrase')
        : undefined;
    const upload = file && (await uploadSource(session, file));
    try {
      if (upload && secret) await session.call('unlockUpload', { id: upload, secret });
      if (upload && saveMapping) {
        const { format, type, taxonomy, encoding, delimiter } = options;
        const { table } = await session.call('inspectUpload', {
          id: upload,
          format,
          type,
          taxonomy,
          encoding,
          delimiter,
          mapping,
        });
        if (!table) throw usageError(`${file} is no spreadsheet.`, 'Only a CSV file has columns to map.');
        const columns = Object.fromEntries(table.columns.map(({ header, field }) => [header, field]));
        writeFileSync(
          saveMapping,
          `${JSON.stringify({ type, taxonomy, ...mapping, columns: { ...columns, ...mapping?.columns } }, null, 2)}\n`,
        );
        return wrote(saveMapping);
      }
      const spelled = {
        mapping,
        authors: mapAuthor,
        mediaHosts: mediaHost,
        decimal: decimal && (decimal === 'point' ? '.' : ','),
      };
      const result = await session.call('import', { ...rest, ...spelled, upload });
      if (report) writeFileSync(report, reportCsv(result));
      session.print(result, importView);
    } finally {
      if (upload) await session.call('removeUpload', { id: upload }).catch(() => {});
    }
  });
}

function addExportCommand(program: Command, session: Session): void {
  const examples = [
    'galley export                                  # a package, with media and checksums',
    'galley export site.tar.gz.age --recipient age1…',
    'galley export posts.xml --only wordpress_posts wordpress_categories',
  ];
  onBranch(
    command(
      program,
      'export [file]',
      'Write a branch as a package for `galley import`, as WXR or as JSON.',
      ...examples,
    ),
  )
    .option('-o, --out <file>', 'the same as the argument')
    .addOption(
      choice(
        '--format <format>',
        "by default, what the file's ending says, or else a package",
        'package',
        'wxr',
        'json',
      ),
    )
    .addOption(onlyOption('only these domains, items or folders'))
    .option('--site-url <url>', "the address of links in WXR and JSON (default: the branch's first site)")
    .option('--recipient <key>', 'encrypt to this age public key; may be repeated', gathered)
    .option('--passphrase-stdin', 'encrypt with a passphrase from standard input')
    .action(async (given: string | undefined, { out, recipient, passphraseStdin, format, ...rest }) => {
      const file = given ?? out;
      if (/\.age$/i.test(file ?? '') && !recipient && !passphraseStdin)
        throw usageError(`${file} would not be encrypted.`, 'Add --recipient KEY or --passphrase-stdin.');
      const ending = /\.(xml|wxr|json)(\.age)?$/i
        .exec(file ?? '')?.[1]
        ?.toLowerCase()
        .replace('xml', 'wxr');
      const passphrase = passphraseStdin ? await readSecret('Passphrase') : undefined;
      const { data, error } = exportRequest.safeParse({
        ...rest,
        format: format ?? ending,
        recipients: recipient,
        passphrase,
      });
      if (!data) throw invalidInput(error.issues);
      session.print(await saveExport(session, data, file), exportView);
    });
}

export function addTransferCommands(program: Command, session: Session): void {
  addImportCommand(program, session);
  addExportCommand(program, session);
}

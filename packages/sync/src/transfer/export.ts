import { domainById, domainOf, PROJECT_PATH, pathOf, type Section, sectionOf } from '@galley/content';
import { cli, GalleyError, type Guidance, guidance } from '@galley/errors';
import {
  addressesAt,
  encrypt,
  fitsJson,
  fitsWxr,
  ImaginedSite,
  packageOf,
  printClock,
  type SourceFile,
  writeJsonPosts,
  writeWxr,
} from '@galley/transfer';
import { z } from 'zod';
import { refuseOtherBranch } from '../access/limits.ts';
import { Branch } from '../branch/branch.ts';
import { matchesSelector } from '../branch/selection.ts';
import { readItem } from '../branch/snapshot.ts';
import type { Warning } from '../messages/warnings.ts';
import { counted } from '../messages/wording.ts';
import { type Caller, OperationContext } from '../operations/context.ts';
import { onBranch, only } from '../operations/input-fields.ts';
import type { Installation } from '../state/installation.ts';
import { jsonBlobOf, mediaBlobOf } from '../state/version.ts';
import { BranchSites } from './branch-sites.ts';
import { importFields } from './import/job.ts';

export const exportRequest = z.strictObject({
  ...onBranch,
  format: z.enum(['package', 'wxr', 'json']).default('package'),
  only,
  siteUrl: importFields.siteUrl.describe(
    "The address that links have in WXR and JSON. By default that of the branch's first site.",
  ),
  recipients: z
    .preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(z.string().max(4000)).max(100))
    .optional()
    .describe('age public keys to encrypt to.'),
  passphrase: z.string().min(1).max(1000).optional(),
});
type Request = z.output<typeof exportRequest>;

export interface Export {
  fileName: string;
  mediaType: string;
  commit: string;
  items: number;
  warnings: Warning[];
  chunks: AsyncIterable<Uint8Array>;
}

const KINDS = {
  package: { ending: 'galley.tar.gz', mediaType: 'application/gzip', fits: () => true },
  wxr: { ending: 'xml', mediaType: 'application/xml', fits: fitsWxr },
  json: { ending: 'json', mediaType: 'application/json', fits: fitsJson },
};

const usage = (code: string, message: string, hint: string | Guidance) =>
  new GalleyError({ code, kind: 'usage', message, hint });

function choose({ snapshot, context, name }: Branch, { only, format }: Request): string[] {
  const all = [...snapshot.items.keys()].sort();
  const isMeant = (choice: string, reference: string) =>
    choice === 'core' ? domainOf(reference)?.group === 'core' : matchesSelector(choice, reference);
  const typo = only?.find((choice) => !domainById(choice) && !all.some((reference) => isMeant(choice, reference)));
  if (typo)
    throw usage(
      'unknown_item',
      `${typo} is no domain, and no path of an item on ${name}.`,
      guidance({
        advice: 'Choose other content.',
        hint: '`galley domains SITE` lists the domains.',
      }),
    );
  const chosen = all.filter((reference) => !only || only.some((choice) => isMeant(choice, reference)));
  const posts = new Set(chosen);
  return chosen.filter((reference) => {
    const section = sectionOf(reference) as Section;
    const isOrphan =
      format === 'wxr' && section.kind === 'comment' && !posts.has(String(snapshot.itemIfValid(reference)?.post));
    if (KINDS[format].fits(section) && !isOrphan) return true;
    const message = isOrphan
      ? 'In WXR, a comment needs its post.'
      : `${format.toUpperCase()} has no place for this item of ${domainOf(reference)?.id}.`;
    context.warnings.add('left_out', message, pathOf(reference));
    return false;
  });
}

function filesOf({ snapshot, draft, repository, context }: Branch, references: string[]): SourceFile[] {
  const blobFile = (name: string, blob: string): SourceFile => ({
    name,
    size: repository.blobSize(blob),
    async *read() {
      yield repository.readBlob(blob);
    },
  });
  const files = references.flatMap((reference) => {
    const version = snapshot.items.get(reference) as string;
    const [[path, mediaPath], media] = [snapshot.pathsOf(reference), mediaBlobOf(version)];
    const json = blobFile(path as string, jsonBlobOf(version));
    if (!media || !mediaPath) return json;
    if (draft.media.has(media))
      return [json, { name: mediaPath, size: draft.media.size(media) ?? 0, read: () => draft.media.read(media) }];
    context.warnings.add(
      'file_missing',
      guidance({
        advice: 'Its file is in Git LFS and not in this repository. A fetch gets it.',
        hint: cli`Its file is in Git LFS and not in this repository. ${{ action: 'fetch' }} gets it.`,
      }),
      path,
    );
    return json;
  });
  return [blobFile(PROJECT_PATH, snapshot.files.get(PROJECT_PATH) as string), ...files];
}

async function textOf(
  branch: Branch,
  references: string[],
  { format, siteUrl }: Request,
): Promise<AsyncIterable<Uint8Array>> {
  const { snapshot, repository, head } = branch;
  const home = siteUrl ?? (await BranchSites.of(branch)).sites[0]?.url;
  if (!home)
    throw usage(
      'no_address',
      `Links need an address, and no site follows ${branch.name}.`,
      guidance({
        advice: 'Enter one under Address in links.',
        hint: 'Give --site-url URL.',
      }),
    );
  const site = new ImaginedSite(addressesAt(home), (reference) => snapshot.itemIfValid(reference));
  // An item that cannot be written must stop the export before its first byte.
  for (const reference of references)
    if (readItem(branch, reference, snapshot.items.get(reference) as string)) site.rowsOf(reference);
  const about = {
    title: String(site.itemAt('configuration/blogname')?.value ?? branch.name),
    date: printClock(repository.readCommit(head as string).time.getTime()),
  };
  return (async function* () {
    for (const text of format === 'wxr' ? writeWxr(references, site, about) : writeJsonPosts(references, site))
      yield Buffer.from(text);
  })();
}

/** The same in every clone: the branch's name, and the start of its history. */
function sourceOf({ repository, head, name }: Branch): string {
  let root = head as string;
  for (let parent = repository.readCommit(root).parents[0]; parent; parent = repository.readCommit(root).parents[0])
    root = parent;
  return `${name}-${root.slice(0, 8)}`;
}

/** Hands a branch to `use` as a file, which can be read until `use` ends. */
export async function withExport<Result>(
  installation: Installation,
  request: Request,
  caller: Caller,
  use: (file: Export) => Promise<Result>,
): Promise<Result> {
  const context = new OperationContext(installation, caller);
  try {
    const branch = await Branch.open(context, request);
    refuseOtherBranch(context.installation, branch.repo, branch.name);
    branch.snapshot.project();
    const references = choose(branch, request);
    if (!branch.head || references.length === 0) {
      const what =
        branch.snapshot.items.size === 0
          ? 'has no items'
          : `has ${counted(branch.snapshot.items.size, 'item')}, and none of them would be exported`;
      throw new GalleyError({
        code: 'nothing_to_export',
        kind: 'missing',
        message: `${branch.name} ${what}.`,
        hint: guidance({
          advice: 'Choose other content, or another format.',
          hint: 'Check --branch, --only and --format.',
        }),
      });
    }
    const { format, recipients = [], passphrase } = request;
    const plain =
      format === 'package'
        ? await packageOf(filesOf(branch, references), { source: sourceOf(branch), commit: branch.head })
        : await textOf(branch, references, request);
    const isEncrypted = recipients.length > 0 || passphrase !== undefined;
    const { ending, mediaType } = KINDS[format];
    return await use({
      fileName: `${branch.name.replace(/[^\w.-]+/g, '-')}-${branch.head.slice(0, 8)}.${ending}${isEncrypted ? '.age' : ''}`,
      mediaType: isEncrypted ? 'application/octet-stream' : mediaType,
      commit: branch.head,
      items: references.length,
      warnings: context.warnings.list(),
      chunks: isEncrypted ? await encrypt(plain, { recipients, passphrase }) : plain,
    });
  } finally {
    await context.close();
  }
}

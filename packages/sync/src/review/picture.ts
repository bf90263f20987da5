import { buffer } from 'node:stream/consumers';
import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import type { OperationContext } from '../operations/context.ts';
import { connect } from '../site/connection/connection.ts';
import { getRepo } from '../state/repos.ts';
import { getSite } from '../state/sites.ts';
import { readLiveChanges, recentLiveChanges, type SiteCopy } from './live-copy.ts';

const LARGEST = 20 * 2 ** 20;
/** A picture may have been uploaded since the site's changes were last listed. */
const READ_AGAIN_AFTER_MS = 10_000;

// The bytes decide, since a file's name and its stated type come from whoever can push. SVG can hold scripts.
const SIGNATURES: [type: string, start: RegExp][] = [
  ['image/png', /^\x89PNG/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF.{4}WEBP/s],
  ['image/avif', /^.{4}ftypavi[fs]/s],
];

export const picture = z.object({ type: z.string(), base64: z.string() });

interface PictureOptions {
  repo: string;
  blob: string;
  site?: string | undefined;
}

export async function readPicture(
  context: OperationContext,
  options: PictureOptions,
): Promise<z.infer<typeof picture>> {
  const bytes = await bytesOf(context, options);
  const [type] = SIGNATURES.find(([, start]) => start.test(bytes?.toString('latin1', 0, 16) ?? '')) ?? [];
  if (bytes && type) return { type, base64: bytes.toString('base64') };
  throw new GalleyError({
    code: 'no_picture',
    kind: 'missing',
    message: `${options.blob} is no PNG, JPEG, GIF, WebP or AVIF picture of up to ${LARGEST / 2 ** 20} MB.`,
    hint: "Open the file in the site's media library.",
  });
}

async function bytesOf(context: OperationContext, { repo, blob, site }: PictureOptions): Promise<Buffer | undefined> {
  await getRepo(context.installation, repo);
  const { media } = (await context.open(repo)).draft;
  if (media.has(blob)) return (media.size(blob) ?? 0) <= LARGEST ? buffer(media.read(blob)) : undefined;
  if (site === undefined) return undefined;
  const fileIn = ({ live }: SiteCopy) => [...live.values()].find((item) => item?.download?.blob === blob)?.download;
  const recent = await recentLiveChanges(context, site);
  const isOld = Date.now() - recent.readAt > READ_AGAIN_AFTER_MS;
  const file = fileIn(recent) ?? (isOld ? fileIn((await readLiveChanges(context, site)).copy) : undefined);
  if (!file || file.size > LARGEST) return undefined;
  return (await connect(context, await getSite(context.installation, site))).bridge.download(file.id, file);
}

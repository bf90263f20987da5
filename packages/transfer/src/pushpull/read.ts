import { createHash } from 'node:crypto';
import type { Context } from '../context.ts';
import type { Entry, Omission, Reading } from '../entry.ts';
import { bytesOf, type Files, fileAt, folderOf } from '../files/files.ts';
import { NO_SITE } from '../links.ts';
import { refusal } from '../refusal.ts';
import { textOf } from '../text/decode.ts';
import { objectIn, parseDocument, textIn } from '../text/json.ts';
import { loaderOf, orFaulty } from '../wordpress/dump.ts';
import { coreConverters } from './core.ts';
import type { PushPullItem } from './item.ts';
import { pluginConverters } from './plugins.ts';

const FOLDERS = /^(wordpress|custom|generateblocks|generatepress|wpml|translations|media)\//;

/** Whether PushPull would own this path of a repository. */
export const isPushPullPath = (path: string): boolean =>
  path === '.pushpull-initialized' ||
  (FOLDERS.test(path) && (path.endsWith('.json') || path.startsWith('wordpress/attachments/')));

const isItemFile = (path: string, files: Files): boolean =>
  isPushPullPath(path) &&
  path.endsWith('.json') &&
  (path.endsWith('/attachment.json') || !files.has(`${folderOf(path)}attachment.json`));

async function withMedia(item: PushPullItem, { files, warn }: Context): Promise<PushPullItem> {
  const name = textIn(item.payload.binaryFile) ?? '';
  if (/[/\\]/.test(name))
    throw refusal('unsafe_path', `${item.path} names a file outside its folder.`, 'Correct its binaryFile.');
  const file = fileAt(files, folderOf(item.path) + name);
  // PushPull commits a file that is missing from the site as an empty one.
  if (!file?.size) return item;
  const bytes = await bytesOf(file);
  if (bytes.toString('latin1', 0, 40).startsWith('version https://git-lfs')) {
    warn('file_missing', `${file.name} is a pointer of Git LFS. Run \`git lfs pull\` and import again.`);
    return item;
  }
  const expected = textIn(item.payload.binarySha1);
  if (expected && createHash('sha1').update(bytes).digest('hex') !== expected.toLowerCase())
    throw refusal(
      'wrong_checksum',
      `${file.name} does not have the checksum in ${item.path}.`,
      'Restore the file from Git.',
    );
  return { ...item, media: { load: loaderOf(file) } };
}

function convertItem(item: PushPullItem, context: Context): (Entry | Omission)[] {
  const convert = [...coreConverters, ...pluginConverters].find(([types]) => types.test(item.type))?.[1];
  if (convert) return convert(item, context);
  const reason = item.type ? `Galley has no domain for PushPull's ${item.type}.` : 'It is no file of PushPull.';
  return [{ where: item.path, title: item.title, reason }];
}

/** The files that PushPull keeps in a repository. */
export function readPushPull(context: Context): Reading {
  const { files } = context;
  const home = context.options.siteUrl?.replace(/\/+$/, '') ?? NO_SITE.home;

  async function* entries(): AsyncGenerator<Entry | Omission> {
    const orders = new Map<string, string[]>();
    const paths = [...files.keys()].filter((path) => isItemFile(path, files));
    const overlays: PushPullItem['overlays'] = new Map();
    const isAboutOthers = (path: string) => Number(/^(translations|media)\/|\/manifest\.json$/.test(path));
    for (const path of paths.sort((a, b) => isAboutOthers(b) - isAboutOthers(a) || (a < b ? -1 : 1))) {
      const text = await textOf(files.get(path) as never, context);
      const json = objectIn(
        parseDocument(
          path,
          text.replace(/\{\{pushpull\.(home|site)_url\}\}/g, () => home),
        ),
      );
      const [type = '', key = '', title = ''] = [json.type, json.logicalKey, json.displayName].map(textIn);
      if (Number(json.schemaVersion) > 1)
        throw refusal(
          'newer_format',
          `${path} has schemaVersion ${json.schemaVersion}, and Galley reads 1.`,
          'Update Galley.',
        );
      if (Array.isArray(json.orderedLogicalKeys)) orders.set(folderOf(path), json.orderedLogicalKeys);
      const item: PushPullItem = {
        ...{ path, type, key, title, json, overlays },
        payload: objectIn(json.payload),
        metadata: objectIn(json.metadata),
        order: () => Math.max(0, orders.get(folderOf(path))?.indexOf(key) ?? 0),
      };
      const whole = type === 'wordpress_attachment' ? await withMedia(item, context) : item;
      yield* orFaulty({ where: path, title }, () => convertItem(whole, context));
    }
    for (const [key, { path }] of overlays)
      yield { where: path, title: key, reason: 'It is about an item that the source does not have.' };
  }
  return { entries: entries(), facts: { name: 'pushpull', matching: 'slug' } };
}

import {
  isAttachment,
  MAX_ITEM_BYTES,
  PROJECT_PATH,
  parseItem,
  parseProject,
  referenceAt,
  type Section,
  sectionOf,
} from '@galley/content';
import { GalleyError } from '@galley/errors';
import type { Context } from '../context.ts';
import type { Entry, Facts, Omission, Reading } from '../entry.ts';
import { bytesOf, folderOf, isLitter, type SourceFile } from '../files/files.ts';
import { refusal } from '../refusal.ts';
import { jsonOf } from '../text/json.ts';
import { faulty, loaderOf } from '../wordpress/dump.ts';
import { digestOf, MANIFEST, type Manifest, manifest, PACKAGE_FORMAT } from './manifest.ts';

const AGAIN = 'Export it again, and copy it unchanged.';

async function checkedManifest(context: Context): Promise<Manifest> {
  const { files } = context;
  const { data } = manifest.safeParse(await jsonOf(files.get(MANIFEST) as SourceFile, context, 256 * 2 ** 20));
  if (!data) throw refusal('damaged_archive', `${MANIFEST} is not the manifest of a package.`, AGAIN);
  if (data.package > PACKAGE_FORMAT)
    throw refusal('newer_format', `The package is in format ${data.package}.`, 'Update Galley.');
  for (const path of new Set([...Object.keys(data.files), ...files.keys()])) {
    const file = files.get(path);
    if (path === MANIFEST || isLitter(path) || (file && data.files[path] === (await digestOf(file)))) continue;
    const what = !file
      ? 'is missing from the package'
      : data.files[path]
        ? 'does not have its checksum'
        : 'is not in the manifest';
    throw refusal('wrong_checksum', `${path} ${what}.`, AGAIN);
  }
  return data;
}

async function entryAt(reference: string, file: SourceFile, media: SourceFile | undefined): Promise<Entry | Omission> {
  const section = sectionOf(reference) as Section;
  const origin = { where: file.name, title: reference, oldId: reference };
  try {
    const item = parseItem(reference, await bytesOf(file, MAX_ITEM_BYTES));
    const heading = { date: item.date as string | undefined, ...section.headingOf(item) };
    const title = String(item.title ?? item.name ?? reference);
    return {
      ...origin,
      title,
      section,
      id: reference,
      rows: {},
      isWhole: true,
      file: { reference, item, heading },
      media: { load: media && loaderOf(media) },
    };
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error;
    return faulty(origin, error.message);
  }
}

/** What `galley export` wrote, or a checkout of a branch, which has no manifest. */
export function readPackage(name: string, context: Context): Reading {
  const { files } = context;
  const facts: Facts = { name: `galley-${name}`, isNamedByFile: true, matching: 'date' };
  async function* entries() {
    if (files.has(MANIFEST))
      Object.assign(facts, { name: (await checkedManifest(context)).source, isNamedByFile: false });
    const project = files.get(PROJECT_PATH);
    facts.project = project && (await bytesOf(project, MAX_ITEM_BYTES));
    if (facts.project) parseProject(facts.project);
    const others = [...files.values()].filter(
      ({ name }) => !referenceAt(name) && name !== MANIFEST && name !== PROJECT_PATH,
    );
    const beside = new Map(others.map((file) => [folderOf(file.name), file]));
    const used = new Set<SourceFile | undefined>();
    for (const [path, file] of [...files].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const reference = referenceAt(path);
      if (reference === undefined) continue;
      const media = isAttachment(reference) ? beside.get(folderOf(path)) : undefined;
      const isPointer = media && media.size < 300 && (await bytesOf(media)).includes('version https://git-lfs');
      used.add(media);
      yield await entryAt(reference, file, isPointer ? undefined : media);
    }
    for (const { name } of others.filter((file) => !used.has(file)))
      yield { where: name, title: name, reason: 'It is no item of any domain.' };
  }
  return { entries: entries(), facts };
}

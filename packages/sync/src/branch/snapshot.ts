import {
  type Item,
  isAttachment,
  isProfilePath,
  MAX_ITEM_BYTES,
  mediaFileName,
  mediaPathOf,
  NEW_PROJECT_FILE,
  PROJECT_PATH,
  Profiles,
  type Project,
  parseItem,
  parseProfile,
  parseProject,
  pathOf,
  printItem,
  referenceAt,
  referencesIn,
  tooLarge,
} from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import { type Changes, type Draft, isRegularFile, type Oid, type Repository } from '@galley/repository';
import { listOf } from '../messages/wording.ts';
import { jsonBlobOf, mediaBlobOf, type Version, versionOf } from '../state/version.ts';
import { isMediaPath } from './media/media-path.ts';

/** A repository, with the objects that the present work has added to it so far. */
export interface ObjectStore {
  repository: Repository;
  draft: Draft;
}

export function readItem({ repository, draft }: ObjectStore, reference: string, version: Version): Item {
  const blob = jsonBlobOf(version);
  const size = repository.has(blob) ? repository.blobSize(blob) : 0;
  if (size > MAX_ITEM_BYTES) throw tooLarge(pathOf(reference), size, MAX_ITEM_BYTES);
  return parseItem(reference, draft.readBlob(blob));
}

/** For where an invalid file is no reason to stop: whatever has to use it reports it. */
export function readItemIfValid(store: ObjectStore, reference: string, version: Version | undefined): Item | undefined {
  try {
    return version === undefined ? undefined : readItem(store, reference, version);
  } catch (error) {
    if (error instanceof GalleyError) return undefined;
    throw error;
  }
}

/** Adds an item to the draft, as a version with the media file of `former`. */
export function storeItem({ draft }: ObjectStore, reference: string, item: Item, former: Version | undefined): Version {
  return versionOf(draft.addBlob(printItem(reference, item)), mediaBlobOf(former));
}

/** Where the media file of this version of an attachment belongs. */
export function mediaPathFor(store: ObjectStore, reference: string, version: Version): string {
  const file = readItemIfValid(store, reference, version)?.file ?? 'original';
  return mediaPathOf(reference, mediaFileName(String(file)));
}

export function notAFileError(paths: string[], outcome: string): GalleyError {
  return new GalleyError({
    code: 'not_a_file',
    message: `A symbolic link or a submodule stands where Galley keeps content: ${listOf(paths)}. ${outcome}`,
    hint: 'Put an ordinary file or folder there with Git, or remove it, and pull.',
  });
}

/** The items of one commit. */
export class Snapshot {
  readonly files = new Map<string, Oid>();
  /** Symbolic links and submodules under wordpress/. */
  readonly irregular: string[] = [];
  readonly items = new Map<string, Version>();
  /** The items whose versions are only supposed, and whose media files the repository may not have. */
  readonly assumed = new Set<string>();
  readonly #mediaPaths = new Map<string, string>();
  #profiles: Profiles | undefined;

  constructor(
    readonly store: ObjectStore,
    readonly commit: Oid | undefined,
  ) {
    for (const [path, { to }] of store.repository.changedFiles(undefined, commit)) {
      if (isRegularFile(to)) this.files.set(path, to.oid);
      else if (`${path}/`.startsWith('wordpress/')) this.irregular.push(path);
    }
    const beside = new Map<string, string[]>();
    for (const [path, blob] of this.files) {
      const reference = referenceAt(path);
      if (reference !== undefined) this.items.set(reference, blob);
      else if (isMediaPath(path)) {
        const folder = path.slice('wordpress/'.length, path.lastIndexOf('/'));
        beside.set(folder, [...(beside.get(folder) ?? []), path]);
      }
    }
    for (const [reference, paths] of beside) this.#attachMedia(reference, paths);
  }

  #attachMedia(reference: string, paths: string[]): void {
    const json = this.items.get(reference);
    if (json === undefined) return;
    const named = () => mediaPathOf(reference, mediaFileName(String(this.itemIfValid(reference)?.file)));
    const path = paths.length === 1 ? paths[0] : paths.find((path) => path === named());
    if (path === undefined) return;
    this.#mediaPaths.set(reference, path);
    this.items.set(reference, versionOf(json, this.store.draft.media.idOf(this.files.get(path) as Oid)));
  }

  /** For a dry run: lets items have the versions that a commit would give them. */
  assume(versions: Map<string, Version | undefined>): void {
    for (const [reference, version] of versions) {
      if (version !== this.items.get(reference)) this.assumed.add(reference);
      if (version === undefined) this.items.delete(reference);
      else this.items.set(reference, version);
    }
  }

  itemIfValid(reference: string): Item | undefined {
    return readItemIfValid(this.store, reference, this.items.get(reference));
  }

  /** The symbolic link or submodule that stands in the place of an item's file, or of a folder above it. */
  obstacleTo(reference: string): string | undefined {
    const isMedia = (path: string) => isAttachment(reference) && path.startsWith(mediaPathOf(reference, ''));
    return this.irregular.find((path) => `${pathOf(reference)}/`.startsWith(`${path}/`) || isMedia(path));
  }

  /** The paths of an item's files. */
  pathsOf(reference: string): string[] {
    const media = this.#mediaPaths.get(reference);
    return media ? [pathOf(reference), media] : [pathOf(reference)];
  }

  /** The built-in profiles, with this commit's own. */
  profiles(): Profiles {
    if (this.#profiles) return this.#profiles;
    const files = [...this.files].filter(([path]) => isProfilePath(path));
    const profiles = files.map(([path, blob]) => parseProfile(path, this.store.repository.readBlob(blob)));
    this.#profiles = profiles.length > 0 ? Profiles.of({ profiles }) : Profiles.builtIn;
    return this.#profiles;
  }

  /** Refuses a commit in a format that this Galley does not read. */
  project(): Project {
    const blob = this.files.get(PROJECT_PATH);
    if (blob || this.items.size === this.assumed.size) {
      const rules = blob ? parseProject(this.store.repository.readBlob(blob)) : { references: [] };
      const profiles = this.profiles().ofBranch;
      return profiles.length > 0 ? { ...rules, profiles } : rules;
    }
    throw new GalleyError({
      code: 'foreign_format',
      message: `This branch has content under wordpress/ but no ${PROJECT_PATH}, so PushPull or another tool wrote it.`,
      hint: guidance({
        advice: `If PushPull wrote it, convert it on the import page. Or give the site a branch of its own. If Galley wrote it, restore ${PROJECT_PATH}.`,
        hint: `If PushPull wrote it, \`galley import --convert\` converts it and keeps its history. Or give the site a branch of its own with \`galley site set SITE --branch NAME\`. If Galley wrote it, restore ${PROJECT_PATH}.`,
      }),
    });
  }

  /** The changes to files that give items these versions. */
  changesFor(versions: Map<string, Version | undefined>): Changes {
    const changes: Changes = new Map();
    for (const [reference, version] of versions) {
      if (version === this.items.get(reference)) continue;
      for (const path of this.pathsOf(reference)) changes.set(path, undefined);
      if (version === undefined) continue;
      changes.set(pathOf(reference), jsonBlobOf(version));
      const media = isAttachment(reference) && mediaBlobOf(version);
      if (media) changes.set(mediaPathFor(this.store, reference, version), this.store.draft.media.blobOf(media));
    }
    if (changes.size > 0 && !this.files.has(PROJECT_PATH)) {
      changes.set(PROJECT_PATH, this.store.draft.addBlob(NEW_PROJECT_FILE));
    }
    return changes;
  }
}

/** What an item refers to, or nothing if it is invalid: whatever has to use it reports that. */
export function referencesIfValid(reference: string, item: Item | undefined): Set<string> {
  try {
    return item ? referencesIn(reference, item) : new Set();
  } catch (error) {
    if (error instanceof GalleyError) return new Set();
    throw error;
  }
}

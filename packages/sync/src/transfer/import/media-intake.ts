import { mediaFileName, mediaPathOf } from '@galley/content';
import { GalleyError, type Guidance, guidance } from '@galley/errors';
import { blobId, type Oid } from '@galley/repository';
import { mimeTypeOf } from '@galley/transfer';
import type { Branch } from '../../branch/branch.ts';
import { DownloadError, Downloader } from './download.ts';
import type { ImportOptions } from './job.ts';
import type { StagedEntry } from './staged.ts';

const NOT_FETCHED = guidance({
  advice: 'media is downloaded only if the import settings say so',
  hint: 'media is downloaded only with --fetch-media',
});

/** A file, why there is none, or in a dry run, that one would be downloaded. */
export interface ImportedFile {
  id?: Oid | undefined;
  lack?: string | Guidance | undefined;
  isAwaited?: boolean;
}

/** Brings the files of attachments into the repository, each once. A dry run stores and downloads nothing. */
export class MediaIntake {
  readonly #taken = new Map<StagedEntry, Promise<ImportedFile>>();
  readonly #downloader: Downloader;

  constructor(
    private readonly branch: Branch,
    private readonly options: ImportOptions,
    site: { homes: string[]; isTrusted: boolean },
  ) {
    const own = site.homes.filter((home) => URL.canParse(home)).map((home) => new URL(home).host);
    const hosts = [...own, ...(options.mediaHosts ?? [])];
    this.#downloader = new Downloader({ hosts, allowsPrivate: site.isTrusted, signal: branch.context.caller.signal });
  }

  take(staged: StagedEntry): Promise<ImportedFile> {
    const taken = this.#taken.get(staged) ?? this.#take(staged);
    this.#taken.set(staged, taken);
    return taken;
  }

  async #take({ media = {}, heading: { slug: path }, reference }: StagedEntry): Promise<ImportedFile> {
    const { branch, options } = this;
    const store = async (bytes: Buffer): Promise<ImportedFile> => {
      const id = blobId(bytes);
      if (!options.dryRun && !branch.draft.media.has(id))
        await branch.addMedia(mediaPathOf(reference ?? 'attachments/new', mediaFileName(path)), [bytes]);
      return { id };
    };
    if (media.blob && (options.dryRun || branch.draft.media.has(media.blob))) return { id: media.blob };
    try {
      if (media.load) return await store(await media.load());
    } catch (error) {
      if (!(error instanceof GalleyError) || !/^(too_large$|file_)/.test(error.code)) throw error;
      return { lack: error.message.replace(/\.$/, '') };
    }

    let lack: string | Guidance = 'the source does not have it';
    for (const url of media.urls ?? []) {
      if (!options.fetchMedia) return { lack: NOT_FETCHED };
      if (!mimeTypeOf(path)) return { lack: 'WordPress does not accept its type by default' };
      const refusal = this.#downloader.refusalOf(url);
      if (refusal || options.dryRun) return { lack: refusal, isAwaited: !refusal };
      try {
        return await store(await this.#downloader.get(url, path));
      } catch (error) {
        if (!(error instanceof DownloadError)) throw error;
        lack = error.reason;
      }
    }
    return { lack };
  }

  close(): Promise<void> {
    return this.#downloader.close();
  }
}

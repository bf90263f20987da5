import { NEW_PROJECT_FILE, PROJECT_PATH } from '@galley/content';
import { GalleyError } from '@galley/errors';
import type { Changes, Oid } from '@galley/repository';
import { isPushPullPath, readPushPull, type SourceFile } from '@galley/transfer';
import type { Branch } from '../branch/branch.ts';
import { Snapshot } from '../branch/snapshot.ts';
import { Comparison } from '../site/compare/comparison.ts';
import { keepLiveBlobs } from '../site/compare/live-blobs.ts';
import { getSite, type Site } from '../state/sites.ts';
import type { Version } from '../state/version.ts';
import { BranchSites } from './branch-sites.ts';
import type { ImportOptions } from './import/job.ts';
import { type ImportDestination, runImport } from './import/pipeline.ts';
import type { ImportResult } from './import/report.ts';
import type { ScratchFile } from './import/scratch.ts';

const usage = (code: string, message: string, hint: string) => new GalleyError({ code, kind: 'usage', message, hint });

/** The newest commit that PushPull wrote: on the branch, or on the remote's where a pull was refused. */
async function findForeign(branch: Branch): Promise<Oid> {
  const { repository, head } = branch;
  const isForeign = (commit: Oid | undefined): commit is Oid =>
    commit !== undefined &&
    !repository.fileAt(commit, PROJECT_PATH) &&
    [...repository.listFiles(commit).keys()].some(isPushPullPath);
  const remote = await branch.remoteHead();
  if (isForeign(remote) && repository.inHistory(head, [remote]).size === 0) return remote;
  if (isForeign(head)) return head;
  const hint = 'For a branch of the remote, run `galley fetch` first. For a folder, run `galley import FOLDER`.';
  throw usage('nothing_to_convert', `${branch.name} is not in PushPull's format.`, hint);
}

/** What a site has now, under the keys that a first commit would give. */
async function liveItems({ context }: Branch, site: Site): Promise<Map<string, Version>> {
  const comparison = await Comparison.of(context, { ...site, branch: 'galley/no-such-branch' }, { keepBlobs: true });
  const items = [...comparison.items.values()].filter(({ live }) => live !== undefined);
  await keepLiveBlobs(comparison, items);
  const problem = items.find(({ problem }) => problem)?.problem;
  if (problem) throw problem;
  return new Map(items.map(({ reference, live }) => [reference, live as Version]));
}

/** The site that knows what PushPull did not record. */
async function siteFor(branch: Branch, name: string | undefined): Promise<Site | undefined> {
  const sites = name ? [await getSite(branch.context.installation, name)] : (await BranchSites.of(branch)).sites;
  const [site, other] = sites;
  if (other)
    throw usage(
      'several_sites',
      `${site?.name} and ${other.name} both follow ${branch.name}.`,
      'Name the one that PushPull committed from with --with-site.',
    );
  if (site && site.repo !== branch.repo)
    throw usage('other_repo', `${site.name} follows another repository.`, `Name a site of ${branch.repo}.`);
  if (!site) {
    const message =
      'No site follows the branch, so parents, dates, authors and the rest that PushPull omits have defaults. Do not force them onto a site that has its own.';
    branch.context.warnings.add('no_site', message);
  }
  return site;
}

/** Replaces PushPull's files by Galley's, in a commit on top of PushPull's history. */
export async function convert(
  branch: Branch,
  options: ImportOptions & { withSite?: string | undefined },
  scratch: ScratchFile,
): Promise<ImportResult> {
  const { repository, draft, head } = branch;
  const foreign = await findForeign(branch);
  const theirFiles = repository.listFiles(foreign);
  const fileAt = (name: string, blob: Oid): [string, SourceFile] => {
    const id = draft.media.idOf(blob);
    const isHere = draft.media.has(id);
    async function* read(start?: number, end?: number) {
      const chunks = [];
      for await (const chunk of isHere ? draft.media.read(id) : [repository.readBlob(blob)]) chunks.push(chunk);
      yield Buffer.concat(chunks).subarray(start, end);
    }
    return [name, { name, size: (isHere && draft.media.size(id)) || repository.blobSize(blob), read }];
  };
  const files = new Map(
    [...theirFiles].filter(([path]) => isPushPullPath(path)).map(([path, blob]) => fileAt(path, blob)),
  );

  const isOurs = branch.snapshot.files.has(PROJECT_PATH);
  const site = isOurs ? undefined : await siteFor(branch, options.withSite);
  const items = isOurs ? branch.snapshot.items : site ? await liveItems(branch, site) : new Map();
  const landing: ImportDestination = {
    items,
    async commit(versions, others, message) {
      const isBehind = !head || repository.inHistory(foreign, [head]).size > 0;
      const start = isBehind ? foreign : head;
      const present = repository.listFiles(start);
      const changes: Changes = new Map();
      for (const [path, blob] of theirFiles) if (!files.has(path) && !present.has(path)) changes.set(path, blob);
      if (!isOurs) for (const path of present.keys()) if (isPushPullPath(path)) changes.set(path, undefined);
      const converted = isOurs
        ? branch.snapshot.changesFor(versions)
        : new Snapshot(branch, undefined).changesFor(new Map([...items, ...versions]));
      for (const [path, blob] of [...converted, ...others]) changes.set(path, blob);
      if (!isOurs) changes.set(PROJECT_PATH, draft.addBlob(NEW_PROJECT_FILE));
      if (!isBehind) return branch.commit(changes, message, foreign);
      await branch.moveTo(foreign);
      return branch.commit(changes, message);
    },
  };
  const source = { format: 'pushpull', label: "PushPull's files", files, isTrusted: false, read: readPushPull };
  return runImport(
    branch,
    source,
    { ...options, message: options.message ?? "Convert PushPull's files to Galley's format" },
    scratch,
    landing,
  );
}

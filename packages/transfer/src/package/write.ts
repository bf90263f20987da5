import { pipeline } from 'node:stream';
import { createGzip } from 'node:zlib';
import { fileOf, type SourceFile } from '../files/files.ts';
import { packTar } from '../files/tar.ts';
import { digestOf, MANIFEST, type Manifest, PACKAGE_FORMAT } from './manifest.ts';

/** A .tar.gz of a branch's files, after a manifest that has the checksum of each. */
export async function packageOf(
  files: SourceFile[],
  about: Pick<Manifest, 'source' | 'commit'>,
): Promise<AsyncIterable<Buffer>> {
  const digests: [string, string][] = [];
  for (const file of files) digests.push([file.name, await digestOf(file)]);
  const manifest: Manifest = { package: PACKAGE_FORMAT, ...about, files: Object.fromEntries(digests) };
  return pipeline(
    packTar([fileOf(MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`), ...files]),
    createGzip(),
    () => {},
  );
}

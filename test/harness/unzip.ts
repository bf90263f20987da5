import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { unzipSync } from 'fflate';

/** Unpacks `zip` into `folder`, and returns the names of its files. */
export async function unzip(zip: Uint8Array, folder: string, wanted = (_name: string) => true): Promise<string[]> {
  const files = Object.entries(unzipSync(zip, { filter: ({ name }) => !name.endsWith('/') && wanted(name) }));
  for (const [name, bytes] of files) {
    const path = join(folder, name);
    if (!path.startsWith(folder + sep)) throw new Error(`${name} points outside the folder that it is unpacked into.`);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, bytes);
  }
  return files.map(([name]) => name);
}

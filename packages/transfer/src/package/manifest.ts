import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { SourceFile } from '../files/files.ts';

export const MANIFEST = 'galley-package.json';
export const PACKAGE_FORMAT = 1;

export const manifest = z.object({
  package: z.int(),
  /** Names the repository and the branch, the same in every package of them. */
  source: z.string().min(1).max(200),
  commit: z.string(),
  /** SHA-256 digests by path. */
  files: z.record(z.string(), z.string()),
});
export type Manifest = z.infer<typeof manifest>;

export async function digestOf(file: SourceFile): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of file.read()) hash.update(chunk);
  return hash.digest('hex');
}

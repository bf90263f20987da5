import type { Comparison } from '../../site/compare/comparison.ts';
import { jsonBlobOf, mediaBlobOf } from '../../state/version.ts';
import type { Step } from './step.ts';

export const BATCH_ITEMS = 600;
const BATCH_FILES = 10;
const BYTES_BESIDE_ITEM = 600;

/** Steps in portions that fit a request. Each is measured when it is asked for, since a site's limit may turn out lower. */
export function* batchesOf({ branch, connection }: Comparison, steps: Step[]): Generator<Step[]> {
  for (let start = 0; start < steps.length; ) {
    const limit = mediaBlobOf(steps[start]?.version) ? BATCH_FILES : BATCH_ITEMS;
    const batch: Step[] = [];
    let bytes = 0;
    for (const step of steps.slice(start, start + limit)) {
      bytes += BYTES_BESIDE_ITEM + (step.version ? branch.draft.blobSize(jsonBlobOf(step.version)) : 0);
      if (bytes > connection.bridge.bodyLimit * 0.7 && batch.length > 0) break;
      batch.push(step);
    }
    start += batch.length;
    yield batch;
  }
}

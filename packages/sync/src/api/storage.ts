import { z } from 'zod';
import { lfsResult, setLfs } from '../branch/media/lfs.ts';
import { repack, storageOf, storageReport } from '../branch/media/report.ts';
import { branchEndpoint } from './branch-endpoint.ts';

export const storageEndpoints = {
  getStorage: branchEndpoint({
    method: 'GET',
    path: '/storage',
    summary: "How large a branch's media is, and where it is kept",
    role: 'viewer',
    fields: {},
    output: storageReport,
    run: async (branch) => storageOf(branch),
  }),
  setLfs: branchEndpoint({
    method: 'POST',
    path: '/lfs',
    summary: "Move a branch's media to Git LFS, or back, in one commit",
    role: 'admin',
    mode: 'operation',
    repeatable: true,
    fields: { enabled: z.boolean() },
    output: lfsResult,
    run: (branch, { enabled }) => setLfs(branch, enabled),
  }),
  repack: branchEndpoint({
    method: 'POST',
    path: '/repack',
    summary: "Combine the repository's small packs",
    role: 'admin',
    mode: 'operation',
    repeatable: true,
    keepsStatus: true,
    fields: {},
    output: storageReport,
    run: repack,
  }),
};

export interface Remote {
  url: string;
  token?: string | undefined;
  /** GitHub and GitLab ignore it for personal and project tokens. A GitLab deploy token needs its own. */
  username?: string | undefined;
}

export interface Progress {
  /** `receiving` counts bytes; `indexing` and `sending` count objects; `waiting` counts retries; others, files. */
  phase: string;
  done: number;
  total?: number;
}

export interface TransportOptions {
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
  /** How long the remote may stay silent. A transfer that keeps moving has no limit. */
  idleTimeoutMs?: number | undefined;
  /** Which of the files that are kept in Git LFS travel with the commits. */
  lfs?: { folders: string[]; maxBytes: number } | undefined;
}

export type Service = 'git-upload-pack' | 'git-receive-pack';

export const BRANCHES = 'refs/heads/';
export const TRACKING = 'refs/remotes/origin/';
/** Where a push in steps gathers its files. It is no branch, so it starts no build and never becomes the default. */
export const UPLOADS = 'refs/galley/upload-';

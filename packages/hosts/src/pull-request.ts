/** GitLab's merge request too. */
export interface PullRequest {
  number: number;
  url: string;
  /** The branch that is proposed. */
  source: string;
}

export interface Proposal {
  source: string;
  base: string;
  title: string;
  /** Markdown. */
  description: string;
}

export interface Host {
  /** Those into `base` from this repository's own branches, not from forks. */
  openPullRequests(base: string): Promise<PullRequest[]>;
  createPullRequest(proposal: Proposal): Promise<PullRequest>;
  describePullRequest(number: number, description: string): Promise<PullRequest>;
  /** Once it is merged: the last commit that it proposed, and the commit of the base that took it in. */
  landing(number: number): Promise<{ proposed: string; landedAs: string } | undefined>;
}

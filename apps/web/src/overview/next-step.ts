import type { Site, Summary } from '../api/types.ts';
import { counted } from '../parts/wording.ts';

export type Step = 'resolve' | 'commit' | 'fetch' | 'pull' | 'apply' | 'push';

type SiteCounts = Pick<
  Summary,
  'uncommitted' | 'unapplied' | 'ahead' | 'behind' | 'remoteMoved' | 'hasRemote' | 'merging'
>;

/** Why each step cannot be taken now. False where it can. */
export function obstacles({ mode }: Pick<Site, 'mode'>, now: SiteCounts): Record<Step, string | false> {
  const merging = now.merging && 'Conflicts on this branch have to be resolved first.';
  const alone = !now.hasRemote && 'No remote is connected.';
  return {
    resolve: !now.merging && 'There are no conflicts.',
    commit:
      (mode === 'pull_only' && 'This site only receives changes, so it is never committed from.') ||
      merging ||
      (!now.uncommitted && 'The site has no edits to commit.'),
    fetch: alone,
    pull:
      alone || merging || (!now.behind && !now.remoteMoved && 'The remote had nothing new when it was last checked.'),
    apply:
      (mode === 'push_only' && 'This site only sends changes, so nothing is ever written to it.') ||
      (!now.unapplied && 'The site has everything that is on the branch.'),
    push:
      alone ||
      (!now.ahead && 'The remote has every local commit.') ||
      (Boolean(now.behind) && 'The remote has newer commits. Pull them first.'),
  };
}

/** Edits are saved before anything comes in, and the site is brought up to date before anything goes out. */
export function nextStep(site: Pick<Site, 'mode'>, now: SiteCounts): { step: Step; why: string } | undefined {
  const unless = obstacles(site, now);
  const steps: [Step, string][] = [
    ['resolve', 'Two edits clash, and somebody has to choose between them.'],
    ['commit', `${counted(now.uncommitted, 'item')} changed on the site. A commit records that in the history.`],
    ['fetch', 'The remote has moved. A fetch downloads what is new, and changes nothing else.'],
    ['pull', `${counted(now.behind, 'commit')} from the remote can be merged into the branch.`],
    ['apply', `${counted(now.unapplied, 'item')} changed on the branch. An apply writes that to the site.`],
    ['push', `${counted(now.ahead, 'commit')} can be shared through the remote.`],
  ];
  const found = steps.find(([step]) => !unless[step] && (step !== 'fetch' || now.remoteMoved));
  return found && { step: found[0], why: found[1] };
}

import type { NextStep, StepAction } from '@galley/sync';
import { PREFIX } from '../api/client.ts';
import type { Place } from '../api/types.ts';
import { DEFAULT_PLACE, paths } from '../shell/paths.ts';

export interface StepLink {
  label: string;
  to: string;
  /** A file of the service, and not a screen. */
  isDownload?: true;
}

type LinkFor = (step: NextStep) => StepLink | undefined;

const placeOf = ({ repo = DEFAULT_PLACE.repo, branch = DEFAULT_PLACE.branch }: NextStep): Place => ({ repo, branch });

/** A site that is still being added has no screens, so its steps name no site and get no link. */
const onSite =
  (label: (site: string) => string, path: (site: string) => string): LinkFor =>
  ({ site }) =>
    site === undefined ? undefined : { label: label(site), to: path(site) };

const onBranch =
  (label: string, path: (place: Place) => string): LinkFor =>
  (step) => ({ label, to: path(placeOf(step)) });

/** The overview has these buttons for every branch that a site follows. */
const onOverview =
  (verb: string): LinkFor =>
  () => ({ label: `${verb} on the overview`, to: paths.overview });

const LINKS: Record<StepAction, LinkFor> = {
  commit: onSite(
    (site) => `Commit ${site}`,
    (site) => paths.site(site, 'uncommitted'),
  ),
  review_plan: onSite(() => 'Review the new plan', paths.apply),
  force_apply: onSite(() => 'Review the plan and go ahead', paths.apply),
  force_rollback: onSite(
    () => 'Review the rollback and go ahead',
    (site) => paths.rollback(site),
  ),
  choose_items: onSite(
    () => 'Choose the items',
    (site) => paths.site(site, 'unapplied'),
  ),
  resolve_conflicts: onBranch('Open the conflicts', paths.conflicts),
  show_history: onBranch('Open the history', paths.history),
  fetch: onOverview('Fetch'),
  pull: onOverview('Pull'),
  push: onOverview('Push'),
  open_pull_request: onSite(
    () => 'Propose a pull request',
    (site) => paths.site(site, 'unpushed'),
  ),
  squash: onBranch('Fold commits in the history', paths.history),
  follow_remote: onBranch('Decide in the history', paths.history),
  keep_local_history: onBranch('Decide in the history', paths.history),
  set_remote: onBranch('Open the remote’s settings', paths.remote),
  install_bridge: () => ({ label: 'Download the bridge plugin', to: `${PREFIX}/bridge.zip`, isDownload: true }),
  edit_site: onSite((site) => `Open the settings of ${site}`, paths.siteSettings),
  change_password: onSite((site) => `Change the password of ${site}`, paths.siteSettings),
  allow_both_directions: onSite((site) => `Change the direction of ${site}`, paths.siteSettings),
  allow: onSite((site) => `Change what ${site} allows`, paths.siteSettings),
  enable_domains: onSite((site) => `Choose the content of ${site}`, paths.siteSettings),
  disable_domains: onSite((site) => `Choose the content of ${site}`, paths.siteSettings),
  stop_auto_apply: () => ({ label: 'Open the schedules', to: '/settings/schedules' }),
};

/** One link for each screen, in the order of the steps. */
export function linksFor(steps: NextStep[]): StepLink[] {
  const links = steps.flatMap((step) => LINKS[step.action]?.(step) ?? []);
  return links.filter((link, at) => links.findIndex(({ to }) => to === link.to) === at);
}

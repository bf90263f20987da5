/** Where a step is taken. Without a repository or a branch, it is the default one. */
export interface StepPlace {
  site?: string | undefined;
  repo?: string | undefined;
  branch?: string | undefined;
}

interface OnSite extends StepPlace {
  site: string;
}

const placeFlags = ({ repo, branch }: StepPlace): string =>
  (repo ? ` --repo ${repo}` : '') + (branch ? ` --branch ${branch}` : '');

const onBranch = (command: string) => (place: StepPlace) => `\`galley ${command}${placeFlags(place)}\``;

/** Every action that an error can suggest, as a command or a flag. The web UI has a button for each. */
const COMMANDS = {
  commit: ({ site }: OnSite) => `\`galley commit ${site}\``,
  review_plan: ({ site }: OnSite) => `\`galley apply ${site} --dry-run\``,
  force_apply: (_: OnSite) => '--force',
  force_rollback: (_: OnSite) => '--force',
  choose_items: (_: StepPlace) => '--only',
  resolve_conflicts: onBranch('conflicts'),
  show_history: onBranch('log'),
  fetch: onBranch('fetch'),
  pull: onBranch('pull'),
  push: onBranch('push'),
  open_pull_request: (_: StepPlace) => '`galley push --pull-request`',
  squash: onBranch('squash'),
  follow_remote: onBranch('remote follow'),
  keep_local_history: onBranch('remote keep-local'),
  set_remote: (_: StepPlace) => '`galley remote set URL --token-stdin`',
  install_bridge: (_: StepPlace) => '`galley bridge --out galley-bridge.zip`',
  edit_site: ({ site }: OnSite) => `\`galley site set ${site}\``,
  change_password: ({ site = 'SITE' }: StepPlace) => `\`galley site set ${site} --password-stdin\``,
  allow_both_directions: ({ site }: OnSite) => `\`galley site set ${site} --mode both\``,
  allow: ({ site, allowance }: OnSite & { allowance: string }) => `\`galley site allow ${site} ${allowance}\``,
  enable_domains: ({ site, domains }: OnSite & { domains: string[] }) =>
    `\`galley domains enable ${site} ${domains.join(' ')}\``,
  disable_domains: ({ site, domains }: OnSite & { domains: string[] }) =>
    `\`galley domains disable ${site} ${domains.join(' ')}\``,
  stop_auto_apply: ({ site }: OnSite) => `\`galley automation ${site} --auto-apply off\``,
};

export type StepAction = keyof typeof COMMANDS;
export const STEP_ACTIONS = Object.keys(COMMANDS) as StepAction[];

/** Something that a person can do about an error, as it is in JSON. */
export interface NextStep extends StepPlace {
  action: StepAction;
  domains?: string[] | undefined;
  allowance?: string | undefined;
}

/** A step with the parameters that its action requires. */
export type CompleteStep = {
  [Action in StepAction]: { action: Action } & Parameters<(typeof COMMANDS)[Action]>[0];
}[StepAction];

export const commandFor = (step: CompleteStep): string => (COMMANDS[step.action] as (step: NextStep) => string)(step);

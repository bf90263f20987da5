import { cli, GalleyError, guidance } from '@galley/errors';
import type { Site } from '../../state/sites.ts';

function wrongDirection(site: string, message: string): GalleyError {
  const hint = guidance({
    advice: "Change the direction in the site's settings to allow it.",
    hint: cli`Run ${{ action: 'allow_both_directions', site }} to allow it.`,
  });
  return new GalleyError({ code: 'site_mode', message, hint });
}

export const pushOnlyError = ({ name }: Pick<Site, 'name'>): GalleyError =>
  wrongDirection(name, `${name} is push_only, so nothing is ever written to it.`);

export const pullOnlyError = ({ name }: Pick<Site, 'name'>): GalleyError =>
  wrongDirection(name, `${name} is pull_only, so it is never committed from.`);

export function refusePushOnly({ name, mode }: Site): void {
  if (mode === 'push_only') throw pushOnlyError({ name });
}

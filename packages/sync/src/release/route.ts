import { GalleyError, guidance } from '@galley/errors';
import { Branch } from '../branch/branch.ts';
import type { OperationContext } from '../operations/context.ts';
import { refuseIfRewritten } from '../remote/rewritten.ts';
import { pullOnlyError, refusePushOnly } from '../site/connection/direction.ts';
import { getSite, type Site } from '../state/sites.ts';

/** The two sites of a deploy. */
export interface Route {
  source: Site;
  target: Site;
  sharesBranch: boolean;
}

/** Refuses, before anything is recorded, a deploy that could never finish. */
export async function routeBetween(
  context: OperationContext,
  { from, to }: { from: string; to: string },
): Promise<Route> {
  const [source, target] = [await getSite(context.installation, from), await getSite(context.installation, to)];
  if (source.name === target.name || source.url === target.url) {
    const message = `${from} and ${to} are the same site.`;
    throw new GalleyError({
      code: 'same_site',
      kind: 'usage',
      message,
      hint: 'Name the site to take from, and another to write to.',
    });
  }
  if (source.repo !== target.repo) {
    throw new GalleyError({
      code: 'other_repository',
      kind: 'usage',
      message: `${from} is in the repository ${source.repo}, and ${to} in ${target.repo}.`,
      hint: guidance({
        advice: 'A deploy needs both sites in one repository. Move one of them in its settings.',
        hint: `A deploy needs both in one. \`galley site set ${to} --repo ${source.repo}\` moves ${to}.`,
      }),
    });
  }
  if (source.mode === 'pull_only') throw pullOnlyError(source);
  refusePushOnly(target);
  await refuseIfRewritten(await Branch.open(context, target));
  return { source, target, sharesBranch: source.branch === target.branch };
}

import { cli, type Guidance, guidance, joinGuidance } from '@galley/errors';
import type { Obstacle } from './obstacles.ts';

/** What to do about an apply or a rollback that was stopped: one line for each kind of obstacle. */
export function obstacleGuidance(
  site: string,
  forceAction: 'force_apply' | 'force_rollback',
  blocked: Obstacle[],
): Guidance {
  const force = { action: forceAction, site };
  const commit = { action: 'commit', site } as const;
  const only = { action: 'choose_items', site } as const;
  const correctTheFile = guidance({
    advice: 'Correct the file with Git and pull, or go ahead to write it as it is.',
    hint: cli`Correct the file with Git and pull, or add ${force} to write it as it is.`,
  });
  const inUseSinceApply = guidance({
    advice: 'Take it out of what uses it, or go ahead to remove it all the same.',
    hint: cli`Take it out of what uses it, or add ${force} to remove it all the same.`,
  });
  const byObstacle: Record<Obstacle['code'], Guidance> = {
    both_changed: guidance({
      advice: "Commit the site to merge the two, or go ahead and overwrite the site's version.",
      hint: cli`Run ${commit} to merge the two, or add ${force} to overwrite the site's version.`,
    }),
    newer_edit: guidance({
      advice: 'Go ahead and overwrite the newer edits, or revert the commit in the history, which keeps them.',
      hint: cli`Add ${force} to overwrite the newer edits, or use \`galley revert\`, which keeps them.`,
      steps: [{ action: 'show_history' }],
    }),
    mass_removal: guidance({
      advice: 'Go ahead if that many removals are meant.',
      hint: cli`Add ${force} if that many removals are meant.`,
    }),
    in_use:
      forceAction === 'force_rollback'
        ? inUseSinceApply
        : guidance({
            advice:
              'Take it out of what uses it, or untick it. If the use is an edit on the site, a commit asks which to keep. Going ahead removes it all the same.',
            hint: cli`Take it out of what uses it, or leave it out with ${only}. If the use is an edit on the site, ${commit} asks which stands; \`galley restore\` puts a removed item back on the branch. ${force} removes it all the same.`,
          }),
    slug_taken: guidance({
      advice: 'Change one of the slugs, or commit the site and choose which keeps it.',
      hint: cli`Change one of the slugs, or run ${commit} and choose which keeps it. If it came with a copied database, --prune removes it.`,
    }),
    needs_trashed: guidance({
      advice: "Restore it from the site's trash, or commit the site, which asks which stands.",
      hint: cli`Restore it from the site's trash, or run ${{ action: 'commit', site }}, which asks which stands. On a copied site, --prune restores it.`,
    }),
    broken_blocks: correctTheFile,
    dangling_reference: correctTheFile,
    same_slug: correctTheFile,
    unexportable: guidance({
      advice: 'Repair or delete the item on the site, or untick it.',
      hint: cli`Repair or delete the item on the site, or leave it out with ${only}.`,
    }),
  };
  return joinGuidance([...new Set(blocked.map(({ code }) => byObstacle[code]))], '\n');
}

import { Text } from '@mantine/core';
import type { ApplyResult } from '../api/types.ts';
import { Notice } from '../parts/Notice.tsx';
import { Tally } from '../parts/Tally.tsx';
import { Time } from '../parts/Time.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { counted, firstLines } from '../parts/wording.ts';
import { ItemTable, TONES, VERBS } from './ItemTable.tsx';
import { useLinks } from './links.ts';

const LISTED = 50;

/** What an apply or a rollback would write, or wrote. */
export function Outcome({ result }: { result: ApplyResult }) {
  const { site, changes, blocked, failed, warnings, dryRun, undoes } = result;
  const tense = dryRun || blocked.length > 0 ? 'planned' : 'done';
  const { links } = useLinks(site, [...blocked, ...failed].slice(0, 2 * LISTED));
  const named = (path: string) => (links.has(path) ? `“${links.get(path)?.title}”` : path);
  return (
    <>
      {undoes && (
        <Text>
          This goes back to before {undoes.subject ? `“${undoes.subject}” was written` : 'a write'},{' '}
          <Time at={undoes.time} />.
        </Text>
      )}
      <div className="pair">
        {(['added', 'modified', 'removed'] as const).map((kind) => {
          const count = changes.filter(({ change }) => change === kind).length;
          return (
            <Tally key={kind} count={count} tone={TONES[kind]}>
              {(tense === 'planned' ? 'to ' : '') + VERBS[tense][kind].toLowerCase()}
            </Tally>
          );
        })}
      </div>
      {blocked.length > 0 && (
        <Notice tone="removed" title={`${counted(blocked.length, 'obstacle')} in the way. Nothing was written.`}>
          {firstLines(
            blocked.map(({ path, reason }) => `${named(path)} ${reason}.`),
            LISTED,
          )}
          {dryRun && <div style={{ marginTop: 8 }}>Choose how to go on at the foot of this page.</div>}
        </Notice>
      )}
      {failed.length > 0 && (
        <Notice
          tone="removed"
          title={`${counted(failed.length, 'item')} ${dryRun ? 'would be refused by the site' : 'could not be written'}.`}
        >
          {firstLines(
            failed.map(({ path, message }) => `${named(path)}: ${message}`),
            LISTED,
          )}
        </Notice>
      )}
      <Warnings warnings={warnings} sites={[site]} />
      {changes.length > 0 && <ItemTable changes={changes} tense={tense} site={site} />}
    </>
  );
}

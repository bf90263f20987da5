import { Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { useApi } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Time } from '../parts/Time.tsx';
import { counted } from '../parts/wording.ts';
import { paths } from '../shell/paths.ts';

/** Every write to a site leaves one, also a write that was no release. */
export function RestorePoints({ site }: { site: string }) {
  const [isOpen, setOpen] = useState(false);
  const query = useApi('listRestorePoints', { site }, { enabled: isOpen });
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary className="caption">Restore points of {site}</summary>
      {isOpen && (
        <Stack className="sheet" p="md" mt="xs" gap="xs">
          <Loaded query={query} what="the restore points">
            {({ restorePoints }) =>
              restorePoints.length === 0 ? (
                <Text size="sm">Galley has written nothing to {site} that it could undo.</Text>
              ) : (
                restorePoints.map(({ id, subject, time, items }) => (
                  <div key={id} className="item-line">
                    <span>
                      Before {subject ? `“${subject}”` : 'a write'}, <Time at={time} /> · {counted(items, 'item')}
                    </span>
                    <Action size="xs" variant="default" to={paths.rollback(site, id)}>
                      Roll back to here
                    </Action>
                  </div>
                ))
              )
            }
          </Loaded>
        </Stack>
      )}
    </details>
  );
}

import { Group, Stack, Text, Title } from '@mantine/core';
import { useState } from 'react';
import { useOperation } from '../api/operations.ts';
import { useApi } from '../api/queries.ts';
import type { ChangedItem, Commit, Place } from '../api/types.ts';
import { ItemList, inListOrder } from '../changes/ItemList.tsx';
import { ItemView } from '../changes/ItemView.tsx';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { notify, notifyFailure } from '../parts/notify.tsx';
import { Time } from '../parts/Time.tsx';
import { counted, shortCommit } from '../parts/wording.ts';

interface Props {
  commit: Commit;
  place: Place;
  /** The item whose history this is. */
  path: string | undefined;
}

const SITES_WAIT = 'No site changes until you apply it.';

const reporting = {
  onError: notifyFailure,
  onDone: ({ changes }: { changes: unknown[] }) =>
    notify(
      changes.length
        ? `Committed changes to ${counted(changes.length, 'item')}. ${SITES_WAIT}`
        : 'The branch is like that already.',
    ),
};

export function CommitView({ commit: { id, message, author, time, where }, place, path }: Props) {
  const query = useApi('listCommitChanges', { ...place, commit: id }, { refetchOnWindowFocus: false });
  const [opened, open] = useState(path);
  const revert = useOperation('revert', place, reporting);
  const [subject, ...body] = message.trim().split('\n');
  return (
    <Stack miw={0}>
      <Stack
        component="section"
        aria-label="The commit"
        className="sheet"
        p="lg"
        gap="xs"
        style={{ overflowWrap: 'anywhere' }}
      >
        <Group justify="space-between" align="flex-start" wrap="nowrap">
          <div>
            <Title order={2}>{subject}</Title>
            <Text size="xs" c="dimmed">
              {author.name} · <Time at={time} /> · {shortCommit(id)}
            </Text>
          </div>
          <ConfirmButton
            flex="none"
            size="xs"
            variant="default"
            question="Revert this commit?"
            consequence={`A new commit undoes it and keeps the later ones. ${SITES_WAIT}`}
            unless={where === 'remote' && 'This commit is only on the remote. Pull it first.'}
            loading={revert.isPending}
            onConfirm={() => revert.mutate({ ...place, commit: id })}
          >
            Revert
          </ConfirmButton>
        </Group>
        {body.length > 0 && (
          <Text size="sm" lineClamp={6} style={{ whiteSpace: 'pre-wrap' }}>
            {body.join('\n').trim()}
          </Text>
        )}
      </Stack>
      <Loaded query={query} what="its changes">
        {(list) => {
          const items = inListOrder(list.items);
          const item = items.find((one) => one.path === opened) ?? items[0];
          if (!item) return <Text c="dimmed">This commit changes no item.</Text>;
          return (
            <>
              {items.length > 1 && (
                <div className="sheet" style={{ overflow: 'hidden' }}>
                  <ItemList items={items} current={item.path} onOpen={open} maxHeight="180px" />
                </div>
              )}
              <ItemView item={item} list={list} place={place} names={['Before', 'After']}>
                <Restore item={item} commit={id} place={place} />
              </ItemView>
            </>
          );
        }}
      </Loaded>
    </Stack>
  );
}

function Restore({
  item: { path, title, change },
  commit,
  place,
}: {
  item: ChangedItem;
  commit: string;
  place: Place;
}) {
  const restore = useOperation('restore', place, reporting);
  const isGone = change === 'removed';
  return (
    <ConfirmButton
      size="xs"
      variant="default"
      question={`Restore “${title}”?`}
      consequence={`A new commit puts it back as it was ${isGone ? 'before' : 'after'} this one. ${SITES_WAIT}`}
      loading={restore.isPending}
      onConfirm={() => restore.mutate({ ...place, path, from: isGone ? `${commit}~1` : commit })}
    >
      {isGone ? 'Bring it back' : 'Restore this version'}
    </ConfirmButton>
  );
}

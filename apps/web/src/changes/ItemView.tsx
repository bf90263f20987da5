import { Anchor, Group, SegmentedControl, Stack, Text, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { useApi } from '../api/queries.ts';
import type { ChangedItem, ChangeList, Place } from '../api/types.ts';
import { contentOf } from '../content/markup.ts';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice } from '../parts/Notice.tsx';
import { paths, placeOf } from '../shell/paths.ts';
import { Edits, Previews, RawJson, type ViewProps } from './Edits.tsx';

interface Props {
  item: ChangedItem;
  list: ChangeList;
  place: Place;
  site?: string;
  names: ViewProps['names'];
  children?: ReactNode;
}

const VIEWS = { Edits, Preview: Previews, JSON: RawJson };

export function ItemView({ item: { path, title, both }, list: { from, to }, place, site, names, children }: Props) {
  const query = useApi('reviewItem', { ...placeOf(place), path, from, to, site }, { gcTime: 0 });
  const [wanted, setWanted] = useState<keyof typeof VIEWS>('Edits');
  const hasPreview = [query.data?.before, query.data?.after].some((state) => contentOf(state?.item));
  const view = wanted === 'Preview' && !hasPreview ? 'Edits' : wanted;
  const View = VIEWS[view];
  return (
    <Stack component="article" aria-label="The item" className="sheet" p="lg">
      <Group justify="space-between" align="flex-start">
        <div style={{ flex: '1 1 240px', minWidth: 0, overflowWrap: 'anywhere' }}>
          <Title order={2}>{title}</Title>
          <Text size="xs" c="dimmed">
            {path} ·{' '}
            <Anchor inherit underline="always" component={Link} to={paths.history(place, { path })}>
              Its history
            </Anchor>
          </Text>
        </div>
        {children}
        <SegmentedControl
          size="xs"
          aria-label="Show"
          data={Object.keys(VIEWS).filter((name) => name !== 'Preview' || hasPreview)}
          value={view}
          onChange={(name) => setWanted(name as typeof view)}
        />
      </Group>
      {both && (
        <Notice>
          This changed on the site and on the branch. A commit merges the two, and asks you where they clash.
        </Notice>
      )}
      <Loaded query={query} what="the item">
        {(review) => <View review={review} source={{ repo: place.repo, site }} names={names} />}
      </Loaded>
    </Stack>
  );
}

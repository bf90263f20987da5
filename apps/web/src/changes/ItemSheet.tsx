import { Group, SegmentedControl, Stack, Text, Title } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { ItemReview } from '../api/types.ts';
import { contentOf } from '../content/markup.ts';
import { Loaded } from '../parts/Loaded.tsx';
import { Edits, Previews, RawJson, type ViewProps } from './Edits.tsx';

/** One difference of an item. An item that changed on both sides has two, each with a heading. */
export interface Comparison {
  heading?: string;
  query: UseQueryResult<ItemReview>;
  names: ViewProps['names'];
}

interface Props {
  title: string;
  /** Stands under the title. */
  about: ReactNode;
  actions?: ReactNode;
  notice?: ReactNode;
  source: ViewProps['source'];
  comparisons: Comparison[];
}

const VIEWS = { Edits, Preview: Previews, JSON: RawJson };

export function ItemSheet({ title, about, actions, notice, source, comparisons }: Props) {
  const [wanted, setWanted] = useState<keyof typeof VIEWS>('Edits');
  const hasPreview = comparisons.some(
    ({ query: { data } }) => contentOf(data?.before?.item) || contentOf(data?.after?.item),
  );
  const view = wanted === 'Preview' && !hasPreview ? 'Edits' : wanted;
  const View = VIEWS[view];
  return (
    <Stack component="article" aria-label="The item" className="sheet" p="lg">
      <Group justify="space-between" align="flex-start">
        <div style={{ flex: '1 1 240px', minWidth: 0, overflowWrap: 'anywhere' }}>
          <Title order={2}>{title}</Title>
          <Text size="xs" c="dimmed">
            {about}
          </Text>
        </div>
        {actions}
        <SegmentedControl
          size="xs"
          aria-label="Show"
          data={Object.keys(VIEWS).filter((name) => name !== 'Preview' || hasPreview)}
          value={view}
          onChange={(name) => setWanted(name as typeof view)}
        />
      </Group>
      {notice}
      {comparisons.map(({ heading, query, names }) => (
        <Stack key={heading ?? ''} component="section" aria-label={heading} gap="xs">
          {heading && <Title order={3}>{heading}</Title>}
          <Loaded query={query} what="the item">
            {(review) => <View review={review} source={source} names={names} />}
          </Loaded>
        </Stack>
      ))}
    </Stack>
  );
}

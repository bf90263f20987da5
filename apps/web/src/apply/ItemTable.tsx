import type { ItemChange } from '@galley/sync';
import { Anchor, Text } from '@mantine/core';
import { LongList } from '../parts/LongList.tsx';
import { Tag } from '../parts/Tag.tsx';
import { useLinks } from './links.ts';

export const VERBS = {
  planned: { added: 'Create', modified: 'Update', removed: 'Remove' },
  done: { added: 'Created', modified: 'Updated', removed: 'Removed' },
};
export const TONES = { added: 'added', modified: 'ours', removed: 'removed' } as const;

interface Props {
  changes: ItemChange[];
  tense: keyof typeof VERBS;
  /** The site that has these items, to name them and link to them. */
  site?: string | undefined;
}

/** Removals come first, since they are what must not be overlooked. */
export function ItemTable({ changes, tense, site }: Props) {
  const rows = changes.toSorted((a, b) => Number(b.change === 'removed') - Number(a.change === 'removed'));
  const { links, isLoading } = useLinks(site, rows);
  return (
    <div className="sheet" aria-busy={isLoading} style={{ overflow: 'hidden' }}>
      <LongList label="Items" rows={rows} maxHeight="max(216px, 100vh - 440px)" keyOf={({ path }) => path}>
        {({ path, key, change }) => {
          const { title = key, view, edit } = links.get(path) ?? {};
          const link = (href: string | undefined, verb: string) =>
            href && (
              <Anchor inherit href={href} target="_blank" rel="noreferrer" aria-label={`${verb} ${title}`}>
                {verb}
              </Anchor>
            );
          return (
            <div className="row">
              <span style={{ flex: 'none', width: 74 }}>
                <Tag tone={TONES[change]}>{VERBS[tense][change]}</Tag>
              </span>
              <Text span inherit truncate maw="45%" flex="none">
                {title}
              </Text>
              <Text span size="xs" c="dimmed" truncate flex={1}>
                {path}
              </Text>
              {link(view, 'View')}
              {link(edit, 'Edit')}
            </div>
          );
        }}
      </LongList>
    </div>
  );
}

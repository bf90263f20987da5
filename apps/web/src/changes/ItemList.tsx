import { Checkbox, Text, TextInput, UnstyledButton } from '@mantine/core';
import { Search } from 'lucide-react';
import { useDeferredValue, useMemo, useState } from 'react';
import type { ChangedItem } from '../api/types.ts';
import { LongList } from '../parts/LongList.tsx';
import { ChangeTag } from '../parts/Tag.tsx';
import type { ItemSelection } from './selection.ts';

interface Props {
  items: ChangedItem[];
  current: string | undefined;
  onOpen(path: string): void;
  selection?: ItemSelection | undefined;
  maxHeight: string;
}

type Row = { heading: string; members: ChangedItem[] } | ChangedItem;

const FIRST = ['wordpress_posts', 'wordpress_pages'];

/** By domain, with pages and posts at the top, since they are what most people edit. */
export function inListOrder<Item extends ChangedItem>(items: Item[]): Item[] {
  return items.toSorted(
    (a, b) =>
      FIRST.indexOf(b.domain) - FIRST.indexOf(a.domain) || Number(a.domain > b.domain) - Number(a.domain < b.domain),
  );
}

function rowsOf(items: ChangedItem[]): Row[] {
  const groups = new Map<string, { heading: string; members: ChangedItem[] }>();
  for (const item of items) {
    const group = groups.get(item.domain) ?? { heading: item.domainLabel, members: [] };
    group.members.push(item);
    groups.set(item.domain, group);
  }
  return [...groups.values()].flatMap((group) => [group, ...group.members]);
}

export function ItemList({ items, current, onOpen, selection, maxHeight }: Props) {
  const [search, setSearch] = useState('');
  const wanted = useDeferredValue(search).trim().toLowerCase();
  const found = useMemo(
    () => items.filter(({ title, path }) => `${title}\n${path}`.toLowerCase().includes(wanted)),
    [items, wanted],
  );
  const rows = useMemo(() => rowsOf(found), [found]);

  function box(members: ChangedItem[], label: string) {
    if (!selection) return null;
    const count = members.filter(({ path }) => !selection.unticked.has(path)).length;
    return (
      <Checkbox
        size="xs"
        radius="sm"
        aria-label={label}
        checked={count === members.length}
        indeterminate={count > 0 && count < members.length}
        onChange={() => selection.set(members, count < members.length)}
      />
    );
  }

  return (
    <div>
      <div className="row" style={{ paddingBlock: 10, background: 'none' }}>
        {box(found, 'Include all that are listed')}
        <TextInput
          flex={1}
          type="search"
          aria-label="Search the items"
          placeholder={`Search ${items.length.toLocaleString('en')}`.concat(items.length === 1 ? ' item' : ' items')}
          leftSection={<Search size={15} />}
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      </div>
      {found.length === 0 && (
        <Text size="sm" c="dimmed" p="sm" role="status">
          No item matches “{search}”.
        </Text>
      )}
      <LongList
        label="Changed items"
        rows={rows}
        maxHeight={maxHeight}
        keyOf={(row) => ('path' in row ? row.path : `${row.members[0]?.domain}`)}
        current={rows.findIndex((row) => 'path' in row && row.path === current)}
        onStep={(by) => {
          const next = found[found.findIndex(({ path }) => path === current) + by];
          if (next) onOpen(next.path);
        }}
      >
        {(row) =>
          'path' in row ? (
            <div className="row" data-current={row.path === current}>
              {box([row], `Include ${row.title}`)}
              <UnstyledButton
                className="row-button"
                aria-current={row.path === current}
                onClick={() => onOpen(row.path)}
              >
                <Text span inherit truncate flex={1} dir="auto" ta="left">
                  {row.title}
                </Text>
                <ChangeTag change={row.change} both={row.both} />
              </UnstyledButton>
            </div>
          ) : (
            <div className="row row-heading">
              {box(row.members, `Include all of ${row.heading}`)}
              <span className="caption">
                {row.heading} · {row.members.length.toLocaleString('en')}
              </span>
            </div>
          )
        }
      </LongList>
    </div>
  );
}

import { Text, UnstyledButton } from '@mantine/core';
import type { Commit } from '../api/types.ts';
import { Tag } from '../parts/Tag.tsx';
import { Time } from '../parts/Time.tsx';
import { type GraphRow, layOut } from './lanes.ts';

const [LANE, HEIGHT] = [14, 56];
const MOST_LANES = 8;

const WHERE = {
  shared: ['accent', 'Shared'],
  local: ['ours', 'Local only'],
  remote: ['theirs', 'Remote only'],
} as const;

interface Props {
  commits: Commit[];
  current: string | undefined;
  /** An item's history skips commits, so it is drawn as one line. */
  isPartial: boolean;
  hasRemote: boolean;
  onOpen(id: string): void;
}

const x = (lane: number): number => LANE * lane + LANE / 2;
const curve = (from: number, top: number, to: number, bottom: number): string =>
  `M${x(from)} ${top}C${x(from)} ${(top + bottom) / 2} ${x(to)} ${(top + bottom) / 2} ${x(to)} ${bottom}`;

export function CommitGraph({ commits, current, isPartial, hasRemote, onOpen }: Props) {
  const rows = layOut(
    isPartial
      ? commits.map(({ id }, at) => ({ id, parents: commits.slice(at + 1, at + 2).map(({ id }) => id) }))
      : commits,
  );
  const lanes = Math.min(MOST_LANES, 1 + Math.max(...rows.flatMap(({ lane, leaving }) => [lane, ...leaving])));
  return (
    <ol aria-label="Commits" style={{ margin: 0, padding: 0, listStyle: 'none' }}>
      {commits.map(({ id, message, author, site, time, where }, at) => {
        const { lane, arriving, passing, leaving } = rows[at] as GraphRow;
        const [tone, place] = WHERE[hasRemote ? where : 'shared'];
        const lines = [
          ...passing.map((other) => curve(other, 0, other, HEIGHT)),
          ...arriving.map((other) => curve(other, 0, lane, HEIGHT / 2)),
          ...leaving.map((other) => curve(lane, HEIGHT / 2, other, HEIGHT)),
        ];
        return (
          <li key={id} className="row" data-current={id === current}>
            <svg width={lanes * LANE} height={HEIGHT} data-tone={tone} aria-hidden="true" style={{ flex: 'none' }}>
              <path d={lines.join('')} fill="none" stroke="var(--mantine-color-gray-5)" strokeWidth={1.5} />
              <circle cx={x(lane)} cy={HEIGHT / 2} r={5} fill="var(--tone)" />
            </svg>
            <UnstyledButton className="row-button" aria-current={id === current} onClick={() => onOpen(id)}>
              <span style={{ flex: 1, minWidth: 0 }}>
                <Text span display="block" inherit truncate fw={500}>
                  {message.split('\n')[0]}
                </Text>
                <Text span display="block" size="xs" c="dimmed" truncate>
                  {author.name}
                  {site && ` from ${site}`} · <Time at={time} />
                </Text>
              </span>
              {hasRemote && <Tag tone={tone}>{place}</Tag>}
            </UnstyledButton>
          </li>
        );
      })}
    </ol>
  );
}

import { Group, Text } from '@mantine/core';
import type { Conflict, ConflictPage, Place } from '../api/types.ts';
import { marksBetween } from '../content/marks.ts';
import { wordingOf } from '../content/markup.ts';
import { Picture } from '../content/Picture.tsx';
import { Wording } from '../content/Wording.tsx';
import { Time } from '../parts/Time.tsx';
import { Choice } from './Choice.tsx';
import { choiceOf, readerFor, type Side, type SideName, type Take } from './sides.ts';

interface Props {
  conflict: Conflict;
  page: ConflictPage;
  place: Place;
  names: Record<Side, SideName>;
  raw: boolean;
  onTake(take: Take): void;
}

/** The base and the two sides, between the blocks that come before and after them. */
export function Versions({ conflict, page: { around, mentions, title }, place, names, raw, onTake }: Props) {
  const { read, isCode } = readerFor(conflict, mentions, raw);
  const { base, ours, theirs, suggestion, kind } = conflict;
  const taken = choiceOf(conflict);
  const hasBase = base !== undefined && base !== null;

  function show(value: unknown, against: unknown, absent: string) {
    if (value === undefined || value === null || value === '') {
      return (
        <Text className="wording" c="dimmed" fs="italic">
          {absent}
        </Text>
      );
    }
    const isBlob = (kind === 'binary' || kind === 'edit_delete') && /^[0-9a-f]{40}$/.test(String(value));
    if (isBlob) return <Picture source={{ repo: place.repo }} blob={String(value)} title={title} />;
    return (
      <Wording marks={marksBetween(read(against), read(value))} side={hasBase ? 'alone' : 'after'} code={isCode} />
    );
  }
  const neighbour = (word: string, markup: string | undefined, at: number) => {
    const line = wordingOf(markup ?? '', mentions)
      .split('\n')
      .at(at);
    return (
      line && (
        <div className="neighbour">
          <span className="caption">{word}:</span> {line}
        </div>
      )
    );
  };

  return (
    <>
      {neighbour('Above', around?.before, -1)}
      <section className="well" aria-label="Before either edit">
        <div className="caption">Before either edit</div>
        {show(base, base, 'Nothing: the two sides have no earlier version of this in common.')}
      </section>
      <div className="pair">
        {(['ours', 'theirs'] as const).map((side, at) => {
          const { name, origin, time } = names[side];
          return (
            <section key={side} className="version" aria-label={name} data-tone={side} data-taken={taken === side}>
              <div>
                <div className="version-name">{name}</div>
                <Text size="xs" c="dimmed">
                  {origin}
                  {time && (
                    <>
                      {' · '}
                      <Time at={time} />
                    </>
                  )}
                </Text>
              </div>
              {show(conflict[side], hasBase ? base : at ? ours : theirs, hasBase ? 'Removed' : 'Nothing')}
              {hasBase && read(base) === read(conflict[side]) && conflict[side] !== base && (
                <Text size="xs" c="dimmed">
                  The words are as before. Switch on Markup to see what changed in links, formatting or settings.
                </Text>
              )}
              <Choice shortcut={String(at + 1)} taken={taken === side} onClick={() => onTake(side)}>
                Take {name}
              </Choice>
            </section>
          );
        })}
      </div>
      {suggestion !== undefined && (
        <section className="version" aria-label="Suggestion" data-tone="added" data-taken={taken === 'suggestion'}>
          <Group justify="space-between">
            <div className="version-name">Suggestion: both edits, word by word</div>
            <Choice shortcut="S" taken={taken === 'suggestion'} onClick={() => onTake('suggestion')}>
              Take the suggestion
            </Choice>
          </Group>
          {show(suggestion, base, 'Nothing')}
        </section>
      )}
      {neighbour('Below', around?.after, 0)}
    </>
  );
}

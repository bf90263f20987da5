import { Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ItemReview, ItemState } from '../api/types.ts';
import { MenuTree } from '../content/MenuTree.tsx';
import { marksBetween } from '../content/marks.ts';
import { contentOf, isPicture, readable, type Source } from '../content/markup.ts';
import { menuOf } from '../content/menu.ts';
import { outlineOf } from '../content/outline.ts';
import { PageFrame } from '../content/PageFrame.tsx';
import { Picture } from '../content/Picture.tsx';
import { Wording } from '../content/Wording.tsx';
import { withIndexKeys } from '../parts/wording.ts';

export interface ViewProps {
  review: ItemReview;
  source: Source;
  /** What to call the two sides. */
  names: [before: string, after: string];
}

type Side = 'before' | 'after';

function Pair({ names, children }: { names: ViewProps['names']; children(side: Side): ReactNode }) {
  return (
    <div className="pair">
      {(['before', 'after'] as const).map((side, at) => (
        <div key={side} className="well">
          <div className="caption">{names[at]}</div>
          {children(side) || (
            <Text size="sm" c="dimmed" fs="italic">
              Nothing
            </Text>
          )}
        </div>
      ))}
    </div>
  );
}

function Edit({ text, children }: { text: string; children?: ReactNode }) {
  return (
    <Stack gap={6}>
      <Text size="sm" fw={500} style={{ overflowWrap: 'anywhere' }}>
        {text}
      </Text>
      {children}
    </Stack>
  );
}

const picturesIn = (state: ItemState | null) =>
  Object.entries(state?.mentions ?? {}).flatMap(([reference, { title, media }]) =>
    media && isPicture(reference) ? { reference, title, blob: media } : [],
  );

/** An item that is no page to look at, such as a role or a widget area. */
function Fields({ state: { item, mentions } }: { state: ItemState }) {
  const { dateGmt: _, ...fields } = item;
  const text = outlineOf(fields, (text) => readable(text, mentions));
  return (
    <div className="well">
      <Wording marks={[{ mark: 'same', text }]} side="after" />
    </div>
  );
}

/** An item's edits, described for a person who edits the site. */
export function Edits({ review, source, names }: ViewProps) {
  const { path, summary, before, after } = review;
  const only = (state: ItemState | null, other: ItemState | null) =>
    picturesIn(state).filter(({ blob }) => !picturesIn(other).some((picture) => picture.blob === blob));
  const pictures = { before: only(before, after), after: only(after, before) };
  const menus = { before: before && menuOf(path, before), after: after && menuOf(path, after) };
  const isMenu = Boolean(menus.before ?? menus.after);
  const lone = before && after ? null : (before ?? after);
  const showsWhole = !isMenu && typeof lone?.item.title === 'string' && Boolean(contentOf(lone.item));
  return (
    <Stack>
      {summary.length === 0 && <Edit text="The two differ only in how the file is laid out." />}
      {withIndexKeys(summary).map(([key, entry]) => {
        const marks = entry.words ?? marksBetween(entry.before ?? '', entry.after ?? '');
        return (
          <Edit key={key} text={entry.text}>
            {(entry.before || entry.after) && (
              <Pair names={names}>{(side) => entry[side] && <Wording marks={marks} side={side} />}</Pair>
            )}
          </Edit>
        );
      })}
      {isMenu && (
        <Edit text="The menu">
          <Pair names={names}>
            {(side) =>
              menus[side] && (
                <MenuTree
                  nodes={menus[side]}
                  others={menus[side === 'before' ? 'after' : 'before'] ?? []}
                  side={side}
                />
              )
            }
          </Pair>
        </Edit>
      )}
      {lone && !isMenu && !showsWhole && <Fields state={lone} />}
      {showsWhole && <Previews review={review} source={source} names={names} />}
      {!showsWhole && pictures.before.length + pictures.after.length > 0 && (
        <Edit text="Pictures">
          <Pair names={names}>
            {(side) =>
              pictures[side].length > 0 &&
              pictures[side].map(({ reference, ...picture }) => (
                <Picture key={reference} source={source} {...picture} />
              ))
            }
          </Pair>
        </Edit>
      )}
    </Stack>
  );
}

export function Previews({ review: { before, after }, source, names }: ViewProps) {
  return (
    <div className="pair">
      {withIndexKeys([before, after]).map(
        ([at, state]) =>
          state && (
            <div key={at}>
              <div className="caption">{names[at]}</div>
              <PageFrame
                label={`Preview: ${names[at]}`}
                markup={contentOf(state.item) ?? ''}
                mentions={state.mentions}
                source={source}
                height={440}
              />
            </div>
          ),
      )}
    </div>
  );
}

export function RawJson({ review, names }: ViewProps) {
  const [was = '', is = ''] = [review.before, review.after].map((state) =>
    state ? JSON.stringify(state.item, null, 2) : '',
  );
  const marks = marksBetween(was, is, 'line');
  return <Pair names={names}>{(side) => review[side] && <Wording marks={marks} side={side} code />}</Pair>;
}

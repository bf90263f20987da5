import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, type ReactNode, useEffect, useRef } from 'react';

const ROW_HEIGHT = 36;

interface Props<Row> {
  label: string;
  rows: Row[];
  maxHeight: string;
  keyOf(row: Row): string;
  /** The index of the row to keep in view. */
  current?: number;
  /** Called for the up and down arrows. */
  onStep?(by: 1 | -1): void;
  children(row: Row): ReactNode;
}

/** Draws only the rows that are in view. */
export function LongList<Row>({ label, rows, maxHeight, keyOf, current = -1, onStep, children }: Props<Row>) {
  const scroller = useRef<HTMLElement>(null);
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
  });
  useEffect(() => {
    if (current >= 0) virtual.scrollToIndex(current);
  }, [current, virtual]);

  function step(event: KeyboardEvent): void {
    if (!onStep || (event.key !== 'ArrowDown' && event.key !== 'ArrowUp')) return;
    event.preventDefault();
    // The row that has the focus is dropped once it scrolls away.
    scroller.current?.focus();
    onStep(event.key === 'ArrowDown' ? 1 : -1);
  }

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls has to take the focus
    <section ref={scroller} aria-label={label} tabIndex={0} onKeyDown={step} style={{ maxHeight, overflowY: 'auto' }}>
      <ul style={{ position: 'relative', height: virtual.getTotalSize(), margin: 0, padding: 0 }}>
        {virtual.getVirtualItems().map(({ index, start }) => (
          <li
            key={keyOf(rows[index] as Row)}
            aria-posinset={index + 1}
            aria-setsize={rows.length}
            style={{ position: 'absolute', top: start, display: 'flex', width: '100%', height: ROW_HEIGHT }}
          >
            {children(rows[index] as Row)}
          </li>
        ))}
      </ul>
    </section>
  );
}

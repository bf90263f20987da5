import type { Tone } from './Tag.tsx';

/** A large number, with what it counts. */
export function Tally({ count, tone, children }: { count: number; tone: Tone; children: string }) {
  return (
    <div className="sheet tally" data-tone={count ? tone : 'plain'}>
      <b>{count.toLocaleString('en')}</b> {children}
    </div>
  );
}

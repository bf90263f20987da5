const relative = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });
const exact = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const zoned = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'long' });

function spoken(time: Date): string {
  const minutes = Math.round((time.getTime() - Date.now()) / 60_000);
  if (minutes === 0) return 'just now';
  if (Math.abs(minutes) < 60) return relative.format(minutes, 'minute');
  return Math.abs(minutes) < 24 * 60 ? relative.format(Math.round(minutes / 60), 'hour') : exact.format(time);
}

/** `withZone` is for a time that somebody may have given in a site's zone, and not in the browser's. */
export function Time({ at, withZone }: { at: string; withZone?: boolean }) {
  return (
    <time dateTime={at} title={exact.format(new Date(at))}>
      {withZone ? zoned.format(new Date(at)) : spoken(new Date(at))}
    </time>
  );
}

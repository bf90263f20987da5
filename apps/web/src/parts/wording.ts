export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const capitalized = (text: string): string => text.replace(/^./, (first) => first.toUpperCase());

export const shortCommit = (id: string): string => id.slice(0, 8);

/** For lists that are only ever drawn whole, where the position is the identity. */
export const withIndexKeys = <T>(list: T[]): [key: number, value: T][] => [...list.entries()];

/** The first lines, and how many more there are. */
export const firstLines = (lines: string[], most: number): string =>
  [...lines.slice(0, most), ...(lines.length > most ? [`and ${lines.length - most} more`] : [])].join('\n');

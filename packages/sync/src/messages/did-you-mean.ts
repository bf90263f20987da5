import { closestMatch } from 'leven';

/** The start of a hint, if a known name is a slip of the finger away from what was typed, or is alone in ending with it. */
export function didYouMean(typed: string, known: string[]): string {
  const ending = known.filter((name) => /[_/]/.test(name.at(-typed.length - 1) ?? '') && name.endsWith(typed));
  const meant = ending.length === 1 ? ending[0] : closestMatch(typed, known, { maxDistance: 2 });
  return meant ? `Did you mean ${meant}? ` : '';
}

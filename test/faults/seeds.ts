/** The seeds to run: those in FAULT_SEEDS, such as "7" or "100-119", or else the usual ones. */
export function seeds(...usual: number[]): number[] {
  const given = process.env.FAULT_SEEDS;
  if (!given) return usual;
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(given) ?? [];
  if (first === undefined || Number(last) < Number(first)) throw new Error('FAULT_SEEDS is a number, or FIRST-LAST.');
  return Array.from({ length: Number(last) - Number(first) + 1 }, (_, step) => Number(first) + step);
}

/** For each number, the length of the longest increasing subsequence that ends with it. */
function lengthsEndingAt(numbers: number[]): number[] {
  const tails: number[] = [];
  return numbers.map((number) => {
    let high = tails.length;
    let low = number > (tails[high - 1] ?? number) ? high : 0;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((tails[middle] as number) < number) low = middle + 1;
      else high = middle;
    }
    tails[low] = number;
    return low + 1;
  });
}

const greatest = (numbers: number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);

/** One longest subsequence whose ranks increase. */
export function longestIncreasing<T>(items: T[], rankOf: (item: T) => number): T[] {
  const lengths = lengthsEndingAt(items.map(rankOf));
  const kept: T[] = [];
  for (let index = items.length - 1, wanted = greatest(lengths); wanted > 0; index--) {
    if (lengths[index] !== wanted) continue;
    kept.push(items[index] as T);
    wanted--;
  }
  return kept.reverse();
}

/** Whether each rank is in all, some or none of the longest increasing subsequences. Of two that swap, either may have moved. */
export function inLongestIncreasing(ranks: number[]): ('all' | 'some' | 'none')[] {
  const ending = lengthsEndingAt(ranks);
  const longest = greatest(ending);
  if (longest === ranks.length) return ranks.map(() => 'all');
  const starting = lengthsEndingAt(ranks.map((rank) => -rank).reverse()).reverse();
  const steps = ending.map((length, index) => (length + (starting[index] as number) - 1 === longest ? length : 0));
  const rivals = new Map<number, number>();
  for (const step of steps) rivals.set(step, (rivals.get(step) ?? 0) + 1);
  return steps.map((step) => (step === 0 ? 'none' : rivals.get(step) === 1 ? 'all' : 'some'));
}

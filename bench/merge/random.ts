/** A seeded generator (Park and Miller's), so that a run can be repeated. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = (Math.abs(Math.imul(seed, 0x9e3779b1)) % 2147483646) + 1;
  }

  next(): number {
    this.#state = (this.#state * 48271) % 2147483647;
    return this.#state / 2147483647;
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)] as T;
  }

  weighted<K extends string>(weights: Record<K, number>): K {
    const entries = Object.entries(weights) as [K, number][];
    return this.pick(entries.flatMap(([key, weight]) => Array<K>(weight).fill(key)));
  }

  times<T>(low: number, high: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }
}

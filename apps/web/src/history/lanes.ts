export interface GraphRow {
  /** The lane of the commit's own dot. */
  lane: number;
  /** Lanes that end at the dot, that pass it by, and that lead from it to its parents. */
  arriving: number[];
  passing: number[];
  leaving: number[];
}

/** Lays out commits, newest first, so that each line of descent keeps its lane. */
export function layOut(commits: { id: string; parents: string[] }[]): GraphRow[] {
  const awaited: (string | undefined)[] = [];
  const lanesWhere = (test: (id: string) => boolean) => awaited.flatMap((id, lane) => (id && test(id) ? lane : []));
  const free = () => (awaited.includes(undefined) ? awaited.indexOf(undefined) : awaited.length);
  return commits.map(({ id, parents }) => {
    const [arriving, passing] = [lanesWhere((other) => other === id), lanesWhere((other) => other !== id)];
    const lane = arriving[0] ?? free();
    for (const ended of arriving) awaited[ended] = undefined;
    const leaving = parents.map((parent, at) => {
      const taken = at === 0 ? lane : awaited.includes(parent) ? awaited.indexOf(parent) : free();
      awaited[taken] = parent;
      return taken;
    });
    return { lane, arriving, passing, leaving };
  });
}

const compiled = new Map<string, string[]>();

/** Whether a name fits a pattern in which `*` is any text. It takes linear time, since patterns come from a repository. */
export function fits(pattern: string, name: string): boolean {
  if (!pattern.includes('*')) return pattern === name;
  const parts = compiled.get(pattern) ?? pattern.split('*');
  if (compiled.size < 5000) compiled.set(pattern, parts);
  const [first, last] = [parts[0] as string, parts.at(-1) as string];
  if (!name.startsWith(first)) return false;
  let at = first.length;
  for (const part of parts.slice(1, -1)) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.length - last.length >= at && name.endsWith(last);
}

export const fitsAny = (patterns: readonly string[], name: string): boolean =>
  patterns.some((pattern) => fits(pattern, name));

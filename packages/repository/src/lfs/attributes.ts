export const ATTRIBUTES_FILE = '.gitattributes';

interface Rule {
  /** A test for each part of a path. Undefined stands for `**`. */
  parts: (((name: string) => boolean) | undefined)[];
  lfs: boolean;
}

/** Says which paths a tree's .gitattributes files give to LFS. It does not expand macros. */
export class LfsAttributes {
  private readonly byFolder = new Map<string, Rule[]>();

  constructor(private readonly read: (path: string) => string | undefined) {}

  /** The deepest file decides, and in it the last line that matches and says anything about `filter`. */
  covers(path: string): boolean {
    const names = path.split('/');
    for (let depth = names.length - 1; depth >= 0; depth--) {
      const inner = names.slice(depth);
      const rule = this.rulesIn(names.slice(0, depth)).findLast(({ parts }) => matches(parts, inner));
      if (rule) return rule.lfs;
    }
    return false;
  }

  private rulesIn(folder: string[]): Rule[] {
    const path = [...folder, ATTRIBUTES_FILE].join('/');
    const rules = this.byFolder.get(path) ?? (this.read(path) ?? '').split('\n').flatMap(parseRule);
    this.byFolder.set(path, rules);
    return rules;
  }
}

function parseRule(line: string): Rule[] {
  const [, quoted, bare = '', rest = ''] = /^\s*(?:"([^"]*)"|(\S+))(.*)/.exec(line) ?? [];
  const pattern = quoted ?? bare;
  const filter = rest.split(/\s+/).findLast((attribute) => /^[-!]?filter($|=)/.test(attribute));
  if (!filter || /^[#!]|^\[attr\]|\/$/.test(pattern)) return [];
  const anchored = pattern.includes('/') ? pattern.replace(/^\//, '').replace(/\/\*\*$/, '/**/*') : `**/${pattern}`;
  const parts = anchored.split('/').map((part) => (part === '**' ? undefined : nameTest(part)));
  return [{ parts, lfs: filter === 'filter=lfs' }];
}

function nameTest(pattern: string): (name: string) => boolean {
  const tests = (pattern.match(/\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|./gsu) ?? []).map(characterTest);
  return (name) => matches(tests, [...name]);
}

function characterTest(token: string): ((character: string) => boolean) | undefined {
  if (token === '*') return undefined;
  if (token === '?') return () => true;
  if (token[0] !== '[' || token.length === 1) return (character) => character === token.replace(/^\\(?=.)/, '');
  const isNegated = /^\[[!^]/.test(token);
  // git-lfs writes a space in a file's name as [[:space:]].
  const members = token.slice(isNegated ? 2 : 1, -1).replaceAll('[:space:]', ' ');
  const ranges = [...members.matchAll(/(.)(?:-(.))?/gsu)];
  return (character) => ranges.some(([, low = '', high = low]) => low <= character && character <= high) !== isNegated;
}

/** An undefined test takes any number of elements. Only the latest one is ever retried, so no pattern is slow. */
function matches(tests: Rule['parts'], elements: string[]): boolean {
  let [test, element] = [0, 0];
  let retry: { test: number; element: number } | undefined;
  while (element < elements.length) {
    if (test < tests.length && tests[test] === undefined) retry = { test: ++test, element };
    else if (tests[test]?.(elements[element] as string)) [test, element] = [test + 1, element + 1];
    else if (retry) [test, element] = [retry.test, ++retry.element];
    else return false;
  }
  return tests.slice(test).every((rest) => rest === undefined);
}

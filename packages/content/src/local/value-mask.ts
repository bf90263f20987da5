import { fromPairs, toPairs, unwrap, type Value } from '../php/serialized.ts';
import { maskText, unmaskText } from './block-mask.ts';
import { isPlaceholder, LOCAL, secret, secretNameIn, type ValueClassifier } from './placeholders.ts';

const WRAPPERS = new Set(['$object', '$serialized', '$rows']);

function wrapperOf(value: Value | undefined): [string, Value] | undefined {
  const wrapper = value ? unwrap(value) : undefined;
  return wrapper && WRAPPERS.has(wrapper[0]) ? wrapper : undefined;
}

/** The value as Git may have it. It is the very same value where nothing stays behind. */
export function mask(value: Value, judge: ValueClassifier, path: string[] = []): Value {
  const verdict = judge(path, value);
  if (verdict) return verdict === 'travels' ? value : verdict === 'local' ? LOCAL : secret(verdict.secret);
  if (typeof value === 'string') return maskText(value, judge, path);
  const [tag, inner = null] = wrapperOf(value) ?? [];
  if (tag) {
    const masked = mask(inner, judge, path);
    return masked === inner ? value : { [tag]: masked };
  }
  const pairs = toPairs(value) ?? [];
  const masked = pairs.map(([key, child]): [Value, Value] => [key, mask(child, judge, [...path, String(key)])]);
  if (masked.every(([, child], at) => child === pairs[at]?.[1])) return value;
  // A list keeps its places. Elsewhere a key is left out, since not every site has it.
  return fromPairs(Array.isArray(value) ? masked : masked.filter(([, child]) => child !== LOCAL));
}

/** The branch's value, with the parts that stay on the site taken from `live`, and named secrets from `secretOf`. */
export function unmask(
  stored: Value | undefined,
  live: Value | undefined,
  context: { judge: ValueClassifier; secretOf(name: string): string | undefined },
  path: string[] = [],
): Value | undefined {
  const name = secretNameIn(stored);
  if (name !== undefined) return (name === null ? undefined : context.secretOf(name)) ?? live ?? '';
  const verdict = context.judge(path, live);
  if (verdict === 'local' || isPlaceholder(stored)) return live;
  if (verdict && verdict !== 'travels' && live !== undefined) return live;
  if (stored === undefined) return undefined;

  const liveInner = wrapperOf(live)?.[1] ?? live;
  if (typeof stored === 'string') return unmaskText(stored, liveInner, context, path);
  const [tag, inner] = wrapperOf(stored) ?? [];
  if (tag) return { [tag]: unmask(inner, liveInner, context, path) ?? null };
  const pairs = toPairs(stored);
  if (!pairs) return stored;
  const byKey = (pairs: [Value, Value][] = []) => new Map(pairs.map((pair) => [JSON.stringify(pair[0]), pair]));
  const [own, present] = [byKey(pairs), byKey(toPairs(liveInner ?? null))];
  const onlyLive = Array.isArray(liveInner) ? [] : [...present].filter(([id]) => !own.has(id));
  const merged = [...pairs, ...onlyLive.map(([, [key]]) => [key, undefined] as const)].flatMap(([key, child]) => {
    const value = unmask(child, present.get(JSON.stringify(key))?.[1], context, [...path, String(key)]);
    return value === undefined ? [] : [[key, value] as [Value, Value]];
  });
  const isSame = merged.length === pairs.length && merged.every(([, child], at) => child === pairs[at]?.[1]);
  return isSame ? stored : fromPairs(merged);
}

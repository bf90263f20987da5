import { groupBy } from '../grouping.ts';
import { blocksIn } from '../references/attributes.ts';
import { scanJsonDocument } from '../text/json-spans.ts';
import { maskJson, unmaskJson } from './json-mask.ts';
import type { ValueClassifier } from './placeholders.ts';

type Restoring = Parameters<typeof unmaskJson>[2];

/** The attributes of one of a plugin's blocks. A path into them starts with the block's name. */
interface Attributes {
  name: string;
  start: number;
  json: string;
  members: string[];
}

function attributesIn(text: unknown): Attributes[] {
  if (typeof text !== 'string' || !text.includes('wp:')) return [];
  return [...blocksIn(text)].flatMap(({ name, attributes: node }) => {
    if (name.startsWith('core/') || node.type !== 'object') return [];
    const members = node.members.map(({ start, value }) => text.slice(start, value.end));
    return { name, start: node.start, json: text.slice(node.start, node.end), members };
  });
}

function mapAttributes(text: string, change: (block: Attributes) => string): string {
  let [result, at] = ['', 0];
  for (const block of attributesIn(text)) {
    result += text.slice(at, block.start) + change(block);
    at = block.start + block.json.length;
  }
  return result + text.slice(at);
}

/** JSON text or block markup as Git may have it. Any other text stays as it is. */
export function maskText(text: string, judge: ValueClassifier, path: string[]): string {
  if (!text.includes('<!--') || scanJsonDocument(text)) return maskJson(text, judge, path);
  return mapAttributes(text, ({ name, json }) => maskJson(json, judge, [...path, name]));
}

/** The branch's text, with the parts that stay on the site taken from `live`, and named secrets from `secretOf`. */
export function unmaskText(stored: string, live: unknown, context: Restoring, path: string[]): string {
  if (!stored.includes('<!--') || scanJsonDocument(stored)) return unmaskJson(stored, live, context, path);
  const partners = partnersOf(
    stored,
    live,
    (block) => maskJson(block.json, context.judge, [...path, block.name]) !== block.json,
  );
  return mapAttributes(stored, ({ name, start, json }) => {
    const restored = unmaskJson(json, partners.get(start)?.json, context, [...path, name]);
    // A secret from the environment must not end the block's comment.
    return restored === json ? json : restored.replaceAll('-->', '--\\u003e');
  });
}

/** For each of the site's blocks that keeps something, the stored block of its name with most attributes in common. An ID counts most. */
function partnersOf(stored: string, live: unknown, keeps: (block: Attributes) => boolean): Map<number, Attributes> {
  const partners = new Map<number, Attributes>();
  const keepers = groupBy(attributesIn(live).filter(keeps), ({ name }) => name);
  const pairs = (keepers.size > 0 ? attributesIn(stored) : []).flatMap((block) =>
    (keepers.get(block.name) ?? []).map((keeper) => {
      const shared = block.members.filter((member) => keeper.members.includes(member));
      const hasItsId = shared.some((member) => /^"\w*id":/i.test(member));
      return { block, keeper, score: shared.length * (hasItsId ? 2 : 1) };
    }),
  );
  const taken = new Set<Attributes>();
  for (const { block, keeper } of pairs.sort((a, b) => b.score - a.score)) {
    if (partners.has(block.start) || taken.has(keeper)) continue;
    partners.set(block.start, keeper);
    taken.add(keeper);
  }
  return partners;
}

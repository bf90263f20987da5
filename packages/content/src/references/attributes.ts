import { type JsonNode, scanJson, visitLeaves } from '../text/json-spans.ts';
import { idsIn, leadsTo, type Rules, type Sighting, soundsLikeId, type Target } from './rules.ts';

const BLOCK_OPENER = /<!--\s{1,20}wp:([a-z][a-z0-9_-]*(?:\/[a-z][a-z0-9_-]*)?)\s+(?=\{)/g;
const SHORTCODE = /\[(\[?)([\w-]{1,64})(\s[^[\]]*)\](\]?)/g;
const SHORTCODE_ATTRIBUTE = /(?<![\w-])([\w-]+)\s*=\s*(?:\\*"([^"\\]*)|'([^']*)|([^\s"']+))/dg;

const inner = (leaf: JsonNode): [number, number] =>
  leaf.type === 'string' ? [leaf.start + 1, leaf.end - 1] : [leaf.start, leaf.end];

/** The IDs that `targets` point to in a JSON value. `onOther` hears of every leaf that none of them covers. */
export function idsInJson(
  text: string,
  root: JsonNode,
  targets: Target[],
  base: string[] = [],
  onOther?: (value: string, path: string[]) => void,
): Sighting[] {
  const siblings = () =>
    Object.fromEntries(root.type === 'object' ? root.members.map((m) => [m.key, text.slice(...inner(m.value))]) : []);
  const found: Sighting[] = [];
  const visit = (leaf: JsonNode, path: string[]) => {
    const [start, end] = inner(leaf);
    const value = text.slice(start, end);
    if (!/\d\s*,?$/.test(value.slice(-8))) return;
    const target = targets.find((target) => leadsTo(target, path));
    const to = typeof target?.to === 'function' ? target.to(siblings()) : target?.to;
    if (to) for (const id of idsIn(value, start, to, target?.prefix)) found.push(id);
    else onOther?.(value, path);
  };
  visitLeaves(root, visit, base);
  return found;
}

/** `onSuspect` hears of attributes of other plugins' blocks that look like IDs and have no rule. */
export function idsInBlocks(text: string, rules: Rules, onSuspect: (where: string) => void): Sighting[] {
  const found: Sighting[] = [];
  let scannedTo = 0;
  for (const { index, 0: opener, 1: shortName = '' } of text.matchAll(BLOCK_OPENER)) {
    const attributes = index >= scannedTo ? scanJson(text, index + opener.length) : undefined;
    if (!attributes) continue;
    scannedTo = attributes.end;
    const name = shortName.includes('/') ? shortName : `core/${shortName}`;
    const onOther = (value: string, path: string[]) => {
      const field = path.findLast((key) => !/^\d+$/.test(key)) ?? '';
      if (name.startsWith('core/') || !/^[1-9]\d*$/.test(value) || !soundsLikeId(field)) return;
      onSuspect(`The attribute ${field} of the block ${name}`);
    };
    const targets = [...rules.at('block', name), ...rules.at('block', '*')];
    for (const id of idsInJson(text, attributes, targets, [], onOther)) found.push(id);
  }
  return found;
}

export function idsInShortcodes(text: string, rules: Rules): Sighting[] {
  const found: Sighting[] = [];
  for (const { index, 1: doubled = '', 2: name = '', 3: attributes = '', 4: closed } of text.matchAll(SHORTCODE)) {
    const targets = rules.at('shortcode', name);
    // [[gallery]] is how an author shows a shortcode without running it.
    if (targets.length === 0 || (doubled && (closed || text.includes(`[/${name}]]`, index)))) continue;
    const offset = index + 1 + doubled.length + name.length;
    for (const match of attributes.matchAll(SHORTCODE_ATTRIBUTE)) {
      const target = targets.find(({ path }) => path === match[1]?.toLowerCase());
      const [start, end] = match.indices?.slice(2).find(Boolean) ?? [0, 0];
      if (typeof target?.to !== 'string') continue;
      for (const id of idsIn(attributes.slice(start, end), offset + start, target.to, target.prefix)) found.push(id);
    }
  }
  return found;
}

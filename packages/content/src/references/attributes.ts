import { type JsonNode, nodeAt, scanJson } from '../text/json-spans.ts';
import { declaredIds, type IdMatch, type IdTarget, type ReferenceRules, type ValuePosition } from './rules.ts';

const BLOCK_OPENER = /<!--\s{1,20}wp:([a-z][a-z0-9_-]*(?:\/[a-z][a-z0-9_-]*)?)\s+(?=\{)/g;
const SHORTCODE = /\[(\[?)([\w-]{1,64})(\s[^[\]]*)\](\]?)/g;
const SHOWN_CLOSER = /\[\/([\w-]{1,64})\]\]/g;
const SHORTCODE_ATTRIBUTE = /(?<![\w-])([\w-]+)\s*=\s*(?:\\*"([^"\\]*)|'([^']*)|([^\s"']+))/dg;

/** What the search of blocks needs from an export, and tells it. */
export interface BlockContext {
  site: { rules: ReferenceRules };
  notice(code: string, message: string): void;
  targetsOfField(key: string): IdTarget[];
}

const inner = (leaf: JsonNode): [number, number] =>
  leaf.type === 'string' ? [leaf.start + 1, leaf.end - 1] : [leaf.start, leaf.end];

/** The IDs that `targets` point to in a JSON value. */
export function idsInJson(text: string, root: JsonNode, targets: IdTarget[], base: readonly string[] = []): IdMatch[] {
  const found: IdMatch[] = [];
  const mayBeEncoded = targets.some(({ encoding }) => encoding);
  const look = (start: number, end: number, at: ValuePosition & { path: string[] }) => {
    const value = text.slice(start, end);
    const ids = mayBeEncoded || /\d/.test(value) ? declaredIds(value, start, targets, at) : [];
    for (const id of ids ?? []) found.push(id);
  };
  const visit = (node: JsonNode, path: string[], around: Omit<ValuePosition, 'path'> = {}): void => {
    if (node.type === 'array') {
      for (const [index, element] of node.elements.entries()) visit(element, [...path, String(index)], around);
    } else if (node.type === 'object') {
      let values: Record<string, string> | undefined;
      const beside = () => {
        values ??= Object.fromEntries(node.members.map(({ key, value }) => [key, text.slice(...inner(value))]));
        return values;
      };
      const above = (keys: readonly string[]) => {
        const found = nodeAt(node, keys);
        return found ? text.slice(...inner(found)).replaceAll('\\\\', '\\') : around.above?.(keys);
      };
      for (const { key, start, value } of node.members) {
        if (/^\d+$/.test(key) && text.startsWith(key, start + 1))
          look(start + 1, start + 1 + key.length, { path: [...path, key], isKey: true, above });
        visit(value, [...path, key], { siblings: beside, above });
      }
    } else {
      look(...inner(node), { path, ...around });
    }
  };
  visit(root, [...base]);
  return found;
}

/** Each block in a text that has attributes. */
export function* blocksIn(text: string): Generator<{ name: string; attributes: JsonNode }> {
  let scannedTo = 0;
  for (const { index, 0: opener, 1: shortName = '' } of text.matchAll(BLOCK_OPENER)) {
    const attributes = index >= scannedTo ? scanJson(text, index + opener.length) : undefined;
    if (!attributes) continue;
    scannedTo = attributes.end;
    yield { name: shortName.includes('/') ? shortName : `core/${shortName}`, attributes };
  }
}

export function idsInBlocks(text: string, exporter: BlockContext): IdMatch[] {
  const found: IdMatch[] = [];
  for (const { name, attributes } of blocksIn(text)) {
    if (name === 'core/legacy-widget') {
      exporter.notice('legacy_widget', 'It has a Legacy Widget block, whose settings are signed for this site alone.');
    }
    const targets = [...exporter.site.rules.at('block', name), ...fieldsOfBlock(text, attributes, exporter)];
    for (const id of idsInJson(text, attributes, targets)) found.push(id);
  }
  return found;
}

/** A block made with custom fields keeps them in `data`, by their keys or with each key beside its value. */
function fieldsOfBlock(text: string, attributes: JsonNode, exporter: BlockContext): IdTarget[] {
  const data = attributes.type === 'object' ? attributes.members.find(({ key }) => key === 'data')?.value : undefined;
  return (data?.type === 'object' ? data.members : []).flatMap(({ key, value }) => {
    const [name, field] = key.startsWith('_') ? [key.slice(1), text.slice(...inner(value))] : [key, key];
    return exporter.targetsOfField(field).map((target) => ({ ...target, path: `data.${name}.${target.path}` }));
  });
}

/** Each shortcode in a text that has attributes, and whose tag is wanted. */
export function* shortcodesIn(
  text: string,
  isWanted: (name: string) => boolean,
): Generator<{ name: string; given: { key: string; start: number; value: string }[] }> {
  let shown: Map<string, number> | undefined;
  for (const { index, 1: doubled = '', 2: name = '', 3: attributes = '', 4: closed } of text.matchAll(SHORTCODE)) {
    if (!isWanted(name)) continue;
    // [[gallery]] is how an author shows a shortcode without running it.
    if (doubled) shown ??= new Map([...text.matchAll(SHOWN_CLOSER)].map((match) => [match[1] ?? '', match.index]));
    if (doubled && (closed || (shown?.get(name) ?? -1) > index)) continue;
    const offset = index + 1 + doubled.length + name.length;
    // The slash of [gallery ids=7/] closes the shortcode.
    const given = [...attributes.replace(/\/$/, '').matchAll(SHORTCODE_ATTRIBUTE)].map((match) => {
      const [start, end] = match.indices?.slice(2).find(Boolean) ?? [0, 0];
      return { key: match[1]?.toLowerCase() ?? '', start: offset + start, value: attributes.slice(start, end) };
    });
    yield { name, given };
  }
}

export function idsInShortcodes(text: string, rules: ReferenceRules): IdMatch[] {
  const found: IdMatch[] = [];
  for (const { name, given } of shortcodesIn(text, (name) => rules.at('shortcode', name).length > 0)) {
    const targets = rules.at('shortcode', name);
    const siblings = () => Object.fromEntries(given.map(({ key, value }) => [key, value]));
    for (const { key, start, value } of given)
      for (const id of declaredIds(value, start, targets, { path: [key], siblings }) ?? []) found.push(id);
  }
  return found;
}

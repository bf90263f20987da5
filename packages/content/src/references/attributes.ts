import { type JsonNode, nodeAt, scanJson } from '../text/json-spans.ts';
import {
  declaredIds,
  type IdMatch,
  type IdTarget,
  type ReferenceRules,
  soundsLikeId,
  type ValuePosition,
} from './rules.ts';

const BLOCK_OPENER = /<!--\s{1,20}wp:([a-z][a-z0-9_-]*(?:\/[a-z][a-z0-9_-]*)?)\s+(?=\{)/g;
const SHORTCODE = /\[(\[?)([\w-]{1,64})(\s[^[\]]*)\](\]?)/g;
const SHORTCODE_ATTRIBUTE = /(?<![\w-])([\w-]+)\s*=\s*(?:\\*"([^"\\]*)|'([^']*)|([^\s"']+))/dg;

/** What the search of blocks needs from an export, and tells it. */
export interface BlockContext {
  site: { rules: ReferenceRules };
  suspect(where: string): void;
  notice(code: string, message: string): void;
  targetsOfField(key: string): IdTarget[];
}

const inner = (leaf: JsonNode): [number, number] =>
  leaf.type === 'string' ? [leaf.start + 1, leaf.end - 1] : [leaf.start, leaf.end];

/** The IDs that `targets` point to in a JSON value. `onOther` hears of every number that none of them covers. */
export function idsInJson(
  text: string,
  root: JsonNode,
  targets: IdTarget[],
  base: readonly string[] = [],
  onOther?: (value: string, path: string[]) => void,
): IdMatch[] {
  const found: IdMatch[] = [];
  const mayBeEncoded = targets.some(({ encoding }) => encoding);
  const look = (start: number, end: number, at: ValuePosition & { path: string[] }) => {
    const value = text.slice(start, end);
    const ids = mayBeEncoded || /\d/.test(value) ? declaredIds(value, start, targets, at) : [];
    if (!ids && !at.isKey) onOther?.(value, at.path);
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

/** The exporter hears of attributes of other plugins' blocks that look like IDs and have no rule. */
export function idsInBlocks(text: string, exporter: BlockContext): IdMatch[] {
  const found: IdMatch[] = [];
  for (const { name, attributes } of blocksIn(text)) {
    const onOther = (value: string, path: string[]) => {
      const field = path.findLast((key) => !/^\d+$/.test(key)) ?? '';
      if (name.startsWith('core/') || !/^[1-9]\d*$/.test(value) || !soundsLikeId(field)) return;
      exporter.suspect(`The attribute ${field} of the block ${name}`);
    };
    if (name === 'core/legacy-widget') {
      exporter.notice('legacy_widget', 'It has a Legacy Widget block, whose settings are signed for this site alone.');
    }
    const targets = [...exporter.site.rules.at('block', name), ...fieldsOfBlock(text, attributes, exporter)];
    for (const id of idsInJson(text, attributes, targets, [], onOther)) found.push(id);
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

export function idsInShortcodes(text: string, rules: ReferenceRules): IdMatch[] {
  const found: IdMatch[] = [];
  for (const { index, 1: doubled = '', 2: name = '', 3: attributes = '', 4: closed } of text.matchAll(SHORTCODE)) {
    const targets = rules.at('shortcode', name);
    // [[gallery]] is how an author shows a shortcode without running it.
    if (targets.length === 0 || (doubled && (closed || text.includes(`[/${name}]]`, index)))) continue;
    const offset = index + 1 + doubled.length + name.length;
    const given = [...attributes.matchAll(SHORTCODE_ATTRIBUTE)].map((match) => {
      const [start, end] = match.indices?.slice(2).find(Boolean) ?? [0, 0];
      return { key: match[1]?.toLowerCase() ?? '', start, value: attributes.slice(start, end) };
    });
    const siblings = () => Object.fromEntries(given.map(({ key, value }) => [key, value]));
    for (const { key, start, value } of given)
      for (const id of declaredIds(value, offset + start, targets, { path: [key], siblings }) ?? []) found.push(id);
  }
  return found;
}

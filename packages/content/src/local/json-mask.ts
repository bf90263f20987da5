import { type JsonNode, scanJsonDocument } from '../text/json-spans.ts';
import { LOCAL_IN_JSON, secretInJson, secretNameInJson, type ValueClassifier } from './placeholders.ts';

/** A member of an object or an element of an array. `head` is its text up to its value. */
interface Child {
  key: string;
  head: string;
  start: number;
  node: JsonNode;
}

/** JSON text with its parts located. Parts are replaced in place, so that the rest keeps its bytes. */
class JsonText {
  #byId: Map<string, JsonNode | undefined> | undefined;

  private constructor(
    private readonly text: string,
    readonly root: JsonNode,
  ) {}

  static of(text: unknown): JsonText | undefined {
    const root = typeof text === 'string' ? scanJsonDocument(text) : undefined;
    return root && new JsonText(text as string, root);
  }

  raw({ start, end }: JsonNode): string {
    return this.text.slice(start, end);
  }

  withRoot(raw: string): string {
    return this.text.slice(0, this.root.start) + raw + this.text.slice(this.root.end);
  }

  stringAt(node: JsonNode): string | undefined {
    if (node.type !== 'string') return undefined;
    const raw = this.raw(node);
    try {
      return raw.includes('\\') ? JSON.parse(raw) : raw.slice(1, -1);
    } catch {
      return raw.slice(1, -1);
    }
  }

  childrenOf(node: JsonNode | undefined): Child[] {
    if (node?.type === 'array')
      return node.elements.map((element, at) => ({ key: String(at), head: '', start: element.start, node: element }));
    if (node?.type !== 'object') return [];
    return node.members.map(({ key, start, value }) => ({
      key,
      head: this.text.slice(start, value.start),
      start,
      node: value,
    }));
  }

  /** The text of an object or array with these values for its children, where undefined drops one, and `added` members. */
  rebuilt(node: JsonNode, children: Child[], values: (string | undefined)[], added: string[] = []): string {
    const kept = children.flatMap(({ head, start }, at) => {
      const before = children[at - 1]?.node.end;
      return values[at] === undefined ? [] : { gap: this.text.slice(before ?? start, start), part: head + values[at] };
    });
    const parts = [...kept, ...added.map((part) => ({ gap: ',', part }))];
    const opening = this.text.slice(node.start, children[0]?.start ?? node.end - 1);
    const closing = this.text.slice(children.at(-1)?.node.end ?? node.end - 1, node.end);
    return opening + parts.map(({ gap, part }, at) => (at === 0 ? part : gap + part)).join('') + closing;
  }

  idOf(node: JsonNode): string | undefined {
    const id = node.type === 'object' ? node.members.find(({ key }) => key === 'id')?.value : undefined;
    return id && this.raw(id);
  }

  /** The one object that has this `id`, wherever it is. */
  withId(id: string): JsonNode | undefined {
    const collect = (found: Map<string, JsonNode | undefined>, node: JsonNode) => {
      const own = this.idOf(node);
      if (own !== undefined) found.set(own, found.has(own) ? undefined : node);
      for (const child of this.childrenOf(node)) collect(found, child.node);
      return found;
    };
    this.#byId ??= collect(new Map(), this.root);
    return this.#byId.get(id);
  }
}

/** JSON text as Git may have it. Any other text stays as it is. */
export function maskJson(text: string, judge: ValueClassifier, path: string[]): string {
  const json = JsonText.of(text);
  if (!json) return text;
  const masked = (node: JsonNode, path: string[]): string => {
    const children = json.childrenOf(node);
    const values = children.map((child) => {
      const inner = [...path, child.key];
      const verdict = judge(inner, json.stringAt(child.node));
      if (!verdict) return masked(child.node, inner);
      if (verdict === 'travels') return json.raw(child.node);
      // A list keeps its places. Elsewhere a key is left out, since not every site has it.
      return verdict !== 'local' ? secretInJson(verdict.secret) : node.type === 'array' ? LOCAL_IN_JSON : undefined;
    });
    return children.length > 0 ? json.rebuilt(node, children, values) : json.raw(node);
  };
  return json.withRoot(masked(json.root, path));
}

/** The branch's JSON text, with the parts that stay on the site taken from `liveText`, and named secrets from `secretOf`. */
export function unmaskJson(
  storedText: string,
  liveText: unknown,
  { judge, secretOf }: { judge: ValueClassifier; secretOf(name: string): string | undefined },
  path: string[],
): string {
  const stored = JsonText.of(storedText);
  if (!stored) return storedText;
  const live = JsonText.of(liveText);

  const restored = (node: JsonNode, present: JsonNode | undefined, path: string[]): string | undefined => {
    const [raw, own] = [stored.raw(node), present && live?.raw(present)];
    const name = secretNameInJson(raw);
    if (name !== undefined) {
      const given = name === null ? undefined : secretOf(name);
      return given === undefined ? (own ?? '""') : JSON.stringify(given);
    }
    const verdict = judge(path, present && live?.stringAt(present));
    if (verdict === 'local' || raw === LOCAL_IN_JSON) return own;
    if (verdict && verdict !== 'travels' && own !== undefined) return own;
    return node.type === 'object' || node.type === 'array' ? withChildren(node, present, path) : raw;
  };

  const withChildren = (node: JsonNode, present: JsonNode | undefined, path: string[]): string => {
    const isList = node.type === 'array';
    const others = new Map(live?.childrenOf(present).map((child) => [child.key, child]));
    const children = stored.childrenOf(node);
    const values = children.map(({ key, node: child }) => {
      // An element with an `id`, such as a page builder's widget, keeps its values when it is moved.
      const [id, inPlace] = [isList ? stored.idOf(child) : undefined, others.get(key)?.node];
      const isInPlace = id === undefined || (inPlace && live?.idOf(inPlace) === id);
      const value = restored(child, isInPlace ? inPlace : live?.withId(id), [...path, key]);
      return isList ? (value ?? '""') : value;
    });
    for (const { key } of children) others.delete(key);
    const added = [...(!isList && present?.type === 'object' ? others.values() : [])].flatMap((child) => {
      const verdict = judge([...path, child.key], live?.stringAt(child.node));
      return verdict && verdict !== 'travels' ? child.head + live?.raw(child.node) : [];
    });
    return stored.rebuilt(node, children, values, added);
  };

  return stored.withRoot(withChildren(stored.root, live?.root, path));
}

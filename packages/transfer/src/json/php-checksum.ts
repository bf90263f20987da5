import { createHash } from 'node:crypto';
import type { JsonNode } from '@galley/content';

const phpString = (text: string): string =>
  JSON.stringify(text).replace(/\/|[\u0080-\uffff]/g, (char) =>
    char === '/' ? '\\/' : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function phpLiteral(text: string): string {
  if (!/^-?\d.*[.eE]/.test(text)) return text;
  const number = Number(text);
  if (number === 0) return Object.is(number, -0) ? '-0' : '0';
  const size = Math.abs(number);
  return size >= 1e-4 && size < 1e15 ? String(number) : number.toExponential().replace(/^(-?\d)e/, '$1.0e');
}

/** As `ksort` does: numbers by their size, and anything else by its bytes. */
function byKey(a: string, b: string): number {
  const areNumbers = [a, b].every((key) => /^-?\d+(\.\d+)?$/.test(key));
  return areNumbers ? Number(a) - Number(b) : Buffer.compare(Buffer.from(a), Buffer.from(b));
}

/** The SHA-256 of a value as PHP's `json_encode` writes it with its keys sorted, however the file spells it. */
export function phpChecksum(text: string, root: JsonNode): string {
  const hash = createHash('sha256');
  const list = <Part>(parts: Part[], marks: string, write: (part: Part) => void) => {
    hash.update(marks[0] as string);
    for (const [at, part] of parts.entries()) {
      if (at > 0) hash.update(',');
      write(part);
    }
    hash.update(marks[1] as string);
  };
  const write = (node: JsonNode): void => {
    const source = text.slice(node.start, node.end);
    if (node.type === 'array') list(node.elements, '[]', write);
    else if (node.type !== 'object')
      hash.update(node.type === 'string' ? phpString(JSON.parse(source)) : phpLiteral(source));
    else {
      const members = node.members.toSorted((a, b) => byKey(a.key, b.key));
      const isList = members.every(({ key }, at) => key === String(at));
      list(members, isList ? '[]' : '{}', ({ key, value }) => {
        if (!isList) hash.update(`${phpString(key)}:`);
        write(value);
      });
    }
  };
  write(root);
  return `sha256:${hash.digest('hex')}`;
}

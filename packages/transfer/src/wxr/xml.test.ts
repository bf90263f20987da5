import fc from 'fast-check';
import { expect, it } from 'vitest';
import { channelElements } from './xml.ts';

it('returns any content as it was, wherever the chunks end', async () => {
  const piece = fc.constantFrom(
    ']',
    '>',
    '<',
    '<![CDATA[',
    '<!--',
    '-->',
    '&',
    '&amp;',
    '\r',
    '\n',
    '\0',
    '\x0b',
    'é',
    'a',
  );
  const property = fc.asyncProperty(
    fc.array(piece, { maxLength: 30 }),
    fc.integer({ min: 1, max: 12 }),
    async (pieces, size) => {
      const content = pieces.join('');
      const rest = `<!-- a & b --><a><![CDATA[${content.replaceAll(']]>', ']]]]><![CDATA[>')}]]></a><b>&nbsp; &lt; &</b></channel></rss>`;
      async function* chunks() {
        yield '<rss>\n<channel>';
        for (let at = 0; at < rest.length; at += size) yield rest.slice(at, at + size);
      }
      const texts = [];
      for await (const { text } of channelElements('a.xml', chunks())) texts.push(text);
      expect(texts).toEqual([content, '&nbsp; < &']);
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 500 });
});

import { MAX_DEPTH, MAX_ITEM_BYTES } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { JSONParser, TokenType } from '@streamparser/json';
import type { Context } from '../context.ts';
import { type Description, entryOrOmission, postSectionFor } from '../described/description.ts';
import { describe, fieldsOf } from '../described/fields.ts';
import type { Reading } from '../entry.ts';
import { pastLimit, type SourceFile, stemOf } from '../files/files.ts';
import { cutShort, refusal } from '../refusal.ts';
import { DateOrderSurvey } from '../text/dates.ts';
import { glance, openText } from '../text/decode.ts';
import { isObject, textIn } from '../text/json.ts';

/** The elements of a file's list of posts, one at a time. */
async function* elementsOf(
  file: SourceFile,
  text: AsyncIterable<string>,
  warn: Context['warn'],
): AsyncGenerator<unknown> {
  const isList = (await glance(file)).trimStart().startsWith('[');
  const parser = new JSONParser({
    paths: isList ? ['$.*'] : ['$.posts.*', '$.Posts.*', '$.POSTS.*'],
    keepStack: false,
    stringBufferSize: 2 ** 16,
  });
  let ready: unknown[] = [];
  let [depth, line, unfinished, count] = [0, 1, 0, 0];
  let lastText: unknown;
  parser.onValue = ({ value }) => void ready.push(value);
  parser.onToken = ({ token, value }) => {
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) depth++;
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
    if (token === TokenType.STRING) lastText = value;
    if (token === TokenType.COLON && depth === 1 && !/^posts$/i.test(String(lastText)))
      warn('unknown_field', `Of ${file.name}, only "posts" is imported, and not "${lastText}".`);
    if (depth > MAX_DEPTH)
      throw refusal('too_deep', `${file.name} is nested more than ${MAX_DEPTH} levels deep.`, 'Flatten it.');
  };
  for await (const chunk of text) {
    // Line by line, since the parser does not count them.
    for (const part of chunk.split(/(?<=\n)/)) {
      try {
        parser.write(part);
      } catch (error) {
        if (error instanceof GalleyError) throw error;
        const reason = (error as Error).message.replace(/ (at (chunk )?position|in state) .*/s, '');
        throw refusal(
          'invalid_json',
          `${file.name} is not valid JSON at line ${line}: ${reason}.`,
          'Correct that line.',
        );
      }
      if (part.endsWith('\n')) line++;
    }
    unfinished = ready.length > 0 ? 0 : unfinished + chunk.length;
    if (unfinished > 2 * MAX_ITEM_BYTES) throw pastLimit(`A post in ${file.name}, at line ${line},`, MAX_ITEM_BYTES);
    count += ready.length;
    yield* ready;
    ready = [];
  }
  if (!parser.isEnded) throw cutShort(file.name, `its JSON breaks off at line ${line}`);
  if (count === 0)
    throw refusal('empty_file', `${file.name} has no posts.`, 'It must be a list of posts, or {"posts": [...]}.');
}

/** A list of posts, or an object that has one as `posts`. */
export function readJsonPosts(file: SourceFile, context: Context): Reading {
  async function* entries() {
    const { options } = context;
    const text = await openText(file, context);
    const section = postSectionFor(options.type ?? 'post');
    const dates = new DateOrderSurvey();
    let row = 0;
    for await (const post of elementsOf(file, text(), context.warn)) {
      row++;
      if (isObject(post)) dates.see(textIn(fieldsOf(post, context).fields.date) ?? '', `post ${row}`);
    }
    const order = options.dateOrder ?? dates.conclude();

    row = 0;
    for await (const post of elementsOf(file, text(), context.warn)) {
      const described: Description = { section, terms: [], meta: [], rows: {} };
      const faults = isObject(post)
        ? describe(described, fieldsOf(post, context), order)
        : [{ message: 'It must be an object.' }];
      yield entryOrOmission(described, { where: `post ${++row}`, row }, faults, context);
    }
  }
  return { entries: entries(), facts: { name: `json-${stemOf(file.name)}`, isNamedByFile: true, matching: 'slug' } };
}

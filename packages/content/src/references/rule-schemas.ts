import { z } from 'zod';
import { ENCODINGS, LOCAL_PLACES, PLACES } from './rules.ts';

export const optionalName = z.string().min(1).max(500).optional();
const named = <Key extends string>(keys: readonly Key[]) =>
  Object.fromEntries(keys.map((key) => [key, optionalName])) as Record<Key, typeof optionalName>;
const path = optionalName.describe(
  'Dotted keys into the value, where * is any text in a key and ** any number of keys.',
);

export const listOf = <Entry extends z.ZodType>(entry: Entry, description: string) =>
  z.array(entry).max(2000).optional().describe(description);

export const targetSchema = z.strictObject({
  path,
  to: z
    .union([
      z.enum(['post', 'term', 'user', 'comment']),
      z.templateLiteral([z.enum(['table:', 'number:']), z.string().regex(/^\w{1,64}$/)]),
    ])
    .describe(
      'What the ID names. "table:NAME" is a row of a table that a profile declares. "number:TYPE" is the number that a built-in profile\'s plugin gives to such an item.',
    ),
  ofType: optionalName.describe('The post type or taxonomy that the ID must be of. Any other number is left as it is.'),
  key: z.boolean().optional().describe('Whether the ID is the last key of the path, and not the value there.'),
  prefix: optionalName.describe('Text before the ID.'),
  when: z
    .record(z.string(), z.string())
    .optional()
    .describe("Patterns that the values beside the ID must fit. In a name, {key} is the ID's own key."),
  within: z
    .record(z.string(), z.string())
    .optional()
    .describe('Patterns for values further up, by dotted keys. The nearest object around the ID with the key decides.'),
  encoding: z
    .array(z.enum(ENCODINGS))
    .min(1)
    .max(3)
    .optional()
    .describe('How the value at the path is encoded, the outermost first.'),
  innerPath: optionalName.describe('The path into the decoded JSON, or the name in a decoded query string.'),
});

export const referenceSchema = z.strictObject({
  ...named(PLACES),
  ...targetSchema.shape,
  to: z
    .union([...targetSchema.shape.to.options, z.enum(['widget', 'text', 'signature'])])
    .describe(
      `${targetSchema.shape.to.description} With "widget", the path leads to the settings of a widget. With "text", to encoded text with addresses and markup. "signature" is for built-in profiles.`,
    ),
  typeIn: optionalName.describe(
    'With "to": "widget", the dotted keys, beside or above the settings, of its type or class, which follows the prefix. Without it, the type is the next key.',
  ),
  widgetClass: optionalName.describe("The widget's PHP class, by which some page builders name it."),
});

export const valueSelectorSchema = z.strictObject({
  ...named(LOCAL_PLACES),
  path,
  except: z.array(z.string()).optional().describe('Keys that a final * of the path does not stand for.'),
});
/** A value, or a part of one. */
export type ValueSelector = z.infer<typeof valueSelectorSchema>;

export const secretSchema = valueSelectorSchema.extend({ name: z.string().regex(/^[A-Z][A-Z0-9]*(_[A-Z0-9]+)*$/) });

export const lacksOnePlace = (places: readonly string[]) => (rule: object) =>
  places.filter((place) => place in rule).length !== 1 && `must have exactly one of ${places.join(', ')}`;

/** Why a reference rule that fits the schema makes no sense, or false. */
export function faultOfReference(
  rule: z.infer<typeof referenceSchema> & { pattern?: string | undefined },
): string | false {
  const { block, shortcode, key, path, query, text, encoding, innerPath } = rule;
  if (query !== undefined && !/^[\w-]+$/.test(query)) return 'must name one query variable, with no *';
  if (query !== undefined && (path || encoding)) return 'takes neither a path nor an encoding';
  if (text !== undefined && (path || (encoding && encoding[0] !== 'base64' && !rule.pattern)))
    return 'takes neither a path nor an encoding, unless that begins with base64';
  if (rule.to === 'text' && !encoding) return 'needs an encoding for "to": "text"';
  if (rule.to === 'signature' && !rule.pattern) return 'names a signature, which only built-in profiles may';
  if (rule.typeIn && rule.to !== 'widget') return 'takes typeIn only with "to": "widget"';
  if (rule.widgetClass && !rule.widget) return 'needs a widget for its widgetClass';
  if (rule.to === 'widget' && (query || key || (!encoding && (text || shortcode || rule.when))))
    return 'leads to a widget, and so needs a block, a value or an encoding, and takes no key';
  if (innerPath && !encoding) return 'needs an encoding for its innerPath';
  return lacksOnePlace(PLACES)(rule) || (Boolean(block || shortcode || (key && !encoding)) && !path && 'needs a path');
}

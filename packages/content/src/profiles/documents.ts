import { z } from 'zod';
import { listOf, optionalName } from '../references/rule-schemas.ts';

const name = z.string().min(1).max(191);

/** Where and how a page builder keeps a page's tree. */
export const documentSchema = z.strictObject({
  shape: z
    .enum(['nested', 'flat', 'grid', 'shortcodes'])
    .optional()
    .describe(
      'Nodes inside nodes (the default), one list whose nodes name their parents, widgets placed by row and cell, or shortcodes in the content.',
    ),
  postMeta: name.optional().describe('The meta key that holds the tree. Every shape but "shortcodes" needs one.'),
  encoding: z.enum(['json', 'serialized']).optional().describe('How the meta value is stored.'),
  label: optionalName.describe('What to call it where a page has several, such as "Draft".'),
  id: optionalName.describe('The path to the field that identifies a node.'),
  children: optionalName.describe("The field that holds a node's children, or in a flat list their IDs."),
  parent: optionalName.describe("In a flat list, the field with the ID of a node's parent."),
  position: optionalName.describe("In a flat list, the field with a node's number among its siblings."),
  grid: z
    .strictObject({
      rows: name.describe('The list of rows. Each has its number of "cells".'),
      cells: name.describe('The list of cells. Each has its row as "grid", and may have its "index" there.'),
      widgets: name.describe('The list of widgets.'),
      place: name.describe('The field of a widget that has its "grid", its "cell" and its number in the list, "id".'),
      inner: optionalName.describe('The field of a widget that may hold a whole grid.'),
    })
    .optional()
    .describe('The fields of a grid.'),
  tags: listOf(name, 'Shortcodes, where * is any text, that show content to be made with this builder.'),
  type: listOf(name, "Paths to a node's type. The first that has a value counts."),
  names: z
    .record(name, z.string().max(100))
    .optional()
    .describe('What the builder calls its types. A key with a * takes that text of the type, as in "acme_*": "*".'),
  columns: z
    .strictObject({ types: z.array(name).max(20), width: name.describe("The path to a column's width.") })
    .optional()
    .describe('The types of node that share the width of their row.'),
  ignored: listOf(
    name,
    'Paths to fields that the builder rewrites at a save, such as its version. They never conflict.',
  ),
  copyInContent: z
    .union([z.literal(true), z.strictObject({ postMeta: name, is: z.string().max(100) })])
    .optional()
    .describe("The post's content is only a copy of the tree's text: always, or while a meta key has this value."),
  collected: z
    .strictObject({ postMeta: name, attribute: name })
    .optional()
    .describe("A meta key in which the builder joins one attribute of all the content's shortcodes."),
});
export type BuilderDocument = z.infer<typeof documentSchema>;

const NEEDED = {
  nested: ['postMeta', 'encoding'],
  flat: ['postMeta', 'encoding', 'id', 'parent'],
  grid: ['postMeta', 'encoding', 'grid'],
  shortcodes: ['tags'],
} as const;

export function faultOfDocument(document: BuilderDocument): string | false {
  const { shape = 'nested', postMeta } = document;
  const missing = NEEDED[shape].find((field) => document[field] === undefined);
  if (missing) return `has the shape "${shape}", and so needs "${missing}"`;
  return shape === 'shortcodes' && postMeta !== undefined && 'is in the content, and so takes no "postMeta"';
}

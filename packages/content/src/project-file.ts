import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import { parseJson, printJson, validate } from './json-file.ts';
import type { ReferenceRule } from './references/rules.ts';

export const PROJECT_PATH = 'galley.json';
const FORMAT = 1;

const name = z.string().min(1).optional();

const rule = z.strictObject({
  postMeta: name,
  termMeta: name,
  option: name,
  block: name,
  shortcode: name,
  path: name.describe('Dotted keys into the value, where * is any key; for a shortcode, the attribute.'),
  to: z.enum(['post', 'term', 'user']),
});

export const projectKind = {
  name: 'galley',
  schema: z.looseObject({
    format: z.literal(FORMAT),
    references: z.array(rule).optional().describe('Further places where an ID sits.'),
  }),
};

export interface Project {
  references: ReferenceRule[];
}

export const NEW_PROJECT_FILE = printJson(PROJECT_PATH, { format: FORMAT });

export function parseProject(bytes: Uint8Array): Project {
  const value = parseJson(PROJECT_PATH, bytes);
  const format = (value as { format?: unknown } | null)?.format;
  if (typeof format === 'number' && format > FORMAT) {
    throw new GalleyError({
      code: 'newer_format',
      message: `This branch is in format ${format}, and this version of Galley reads format ${FORMAT}.`,
      hint: 'Update Galley.',
    });
  }
  return { references: validate(PROJECT_PATH, projectKind, value).references ?? [] };
}

import { z } from 'zod';
import { warning } from '../messages/warnings.ts';

export const PROBLEM_CODES = [
  'page_failed',
  'php_error',
  'bare_shortcode',
  'source_address',
  'missing_picture',
  'wrong_picture',
  'missing_file',
  'missing_form',
  'missing_text',
  'wrong_text',
  'dead_link',
  'wrong_link',
] as const;

export const proofProblem = z.object({
  path: z.string().describe("The page's item. A fault in a menu, header or footer is listed once, for the first page."),
  url: z.string().describe('The page on the target.'),
  code: z.enum(PROBLEM_CODES),
  message: z.string().describe('What a visitor finds.'),
  cause: z.string().describe('The likely cause.'),
  rule: z.record(z.string(), z.unknown()).optional().describe('A fragment of galley.json that would mend it.'),
});
export type ProofProblem = z.infer<typeof proofProblem>;

export const proof = z
  .object({
    checked: z.int().describe('How many pages of the target were judged.'),
    problems: z.array(proofProblem),
    pages: z
      .array(z.object({ path: z.string(), title: z.string(), url: z.string(), sourceUrl: z.string() }))
      .describe('The pages that were judged, each on both sites.'),
    warnings: z.array(warning).default([]).describe('What could not be proved, and why.'),
  })
  .meta({ id: 'Proof' });
export type Proof = z.infer<typeof proof>;

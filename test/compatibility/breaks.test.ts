import { Command, Option } from 'commander';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import type { OpenApi, Schema } from '../../scripts/references/openapi.ts';
import { apiBreaks } from './api-breaks.ts';
import { cliBreaks, outlineOf } from './cli-breaks.ts';

describe('the check of the API', () => {
  const body = z.object({
    name: z.string().max(10),
    mode: z.enum(['a', 'b']).default('a'),
    only: z.string().nullish(),
  });
  const reply = z.object({ items: z.array(z.object({ path: z.string(), state: z.enum(['new', 'old']) })) });
  const item = reply.shape.items.element;

  function document(changed: { body?: z.ZodType; reply?: z.ZodType; role?: string; path?: string } = {}): OpenApi {
    const json = (schema: unknown) => ({ content: { 'application/json': { schema: schema as Schema } } });
    const post = {
      'x-role': changed.role ?? 'editor',
      requestBody: json(z.toJSONSchema(changed.body ?? body, { io: 'input' })),
      responses: { 200: json({ $ref: '#/components/schemas/Reply' }) },
    };
    const schemas = { Reply: z.toJSONSchema(changed.reply ?? reply) as Schema };
    return { paths: { [changed.path ?? '/x']: { post } }, components: { schemas } };
  }
  const items = (element: z.ZodType) => ({ reply: z.object({ items: z.array(element) }) });

  it.each([
    { body: body.extend({ extra: z.boolean().optional() }) },
    { body: body.extend({ name: z.string().optional(), mode: z.enum(['a', 'b', 'c']).default('a') }) },
    items(item.extend({ size: z.int(), state: z.enum(['new', 'old', 'lost']) })),
    { role: 'viewer' },
  ])('allows addition %#', (change) => {
    expect(apiBreaks(document(), document(change))).toEqual([]);
  });

  it.each([
    ['is gone', { path: '/y' }],
    ['needs a higher role', { role: 'admin' }],
    ['body.only is gone', { body: body.omit({ only: true }) }],
    ['body.extra is now required', { body: body.extend({ extra: z.boolean() }) }],
    ['body.name takes less', { body: body.extend({ name: z.string().max(5) }) }],
    ['body.only no longer takes null', { body: body.extend({ only: z.string().optional() }) }],
    ['body.mode has lost b', { body: body.extend({ mode: z.enum(['a', 'c']).default('a') }) }],
    ['body.mode has another default', { body: body.extend({ mode: z.enum(['a', 'b']).default('b') }) }],
    ['200.items[].path is gone', items(item.omit({ path: true }))],
    ['200.items[].path may now be absent', items(item.partial({ path: true }))],
    ['200.items[].path may now be null', items(item.extend({ path: z.string().nullable() }))],
  ])('reports that a route %s', (reason, change) => {
    expect(apiBreaks(document(), document(change))).toEqual([`POST /x ${reason}`]);
  });
});

describe('the check of the command line', () => {
  const mode = (...choices: string[]) => new Option('--mode <mode>').choices(choices).default(choices[0]);
  const outline = (usage = '<site>', ...options: Option[]) => {
    const command = new Command('go').arguments(usage);
    for (const option of options) command.addOption(option);
    return outlineOf([command]);
  };
  const force = new Option('-f, --force');
  const before = outline('<site>', force, mode('a', 'b'));

  it('allows additions, and another name for an argument', () => {
    expect(cliBreaks(before, outline('[name] [path]', force, mode('a', 'b', 'c'), new Option('--new')))).toEqual([]);
  });

  it.each([
    ['is gone', {}],
    ['-f is gone', outline('<site>', new Option('--force'), mode('a', 'b'))],
    ['argument 2 is now required', outline('<site> <path>', force, mode('a', 'b'))],
    ['--mode has fewer choices', outline('<site>', force, mode('a'))],
    ['--mode has another default', outline('<site>', force, mode('b', 'a'))],
    ['--mode takes other values', outline('<site>', force, new Option('--mode'))],
  ])('reports that a command %s', (reason, after) => {
    expect(cliBreaks(before, after)).toEqual([`go ${reason}`]);
  });
});

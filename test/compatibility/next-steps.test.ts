import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { commandFor, STEP_ACTIONS } from '@galley/errors';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { allCommands } from '../../scripts/references/interfaces.ts';
import { outlineOf } from './cli-breaks.ts';

const ROOT = path.resolve(import.meta.dirname, '../..');
const NAMES_A_COMMAND = /`galley [a-z]|(^|[ (])--[a-z]|[rR]un the command/;

/** Texts that only the command line, a log or a chat message shows, each by a part of it. */
const NEVER_IN_THE_WEB_UI = [
  '`galley backup ',
  '`galley database move`',
  '`galley remote webhook`',
  '`galley releases approve ',
  '`galley releases show ',
  'another --port',
  'Check the address with `galley automation ',
  'For a folder, run `galley import FOLDER`',
  '--with-site',
  '`reset --to` takes it',
];

function nodesUnder(...folders: string[]): { file: string; node: ts.Node }[] {
  const files = folders
    .flatMap((folder) =>
      readdirSync(path.join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((name) =>
        path.join(folder, name),
      ),
    )
    .filter((file) => /\.tsx?$/.test(file) && !/node_modules|\.(test|fixture)\./.test(file));
  return files.flatMap((file) => {
    const found: { file: string; node: ts.Node }[] = [];
    const visit = (node: ts.Node): void => {
      found.push({ file, node });
      node.forEachChild(visit);
    };
    visit(ts.createSourceFile(file, readFileSync(path.join(ROOT, file), 'utf8'), ts.ScriptTarget.Latest, true));
    return found;
  });
}

const isHintOfGuidance = (node: ts.Node): boolean =>
  ts.isPropertyAssignment(node) &&
  node.name.getText() === 'hint' &&
  ts.isCallExpression(node.parent.parent) &&
  node.parent.parent.expression.getText() === 'guidance';

describe.each(STEP_ACTIONS)('the action %s', (action) => {
  it('is a command and flags that the command line has', () => {
    const step = { action, site: 'staging', domains: ['wordpress_pages'], allowance: 'php' };
    const text = commandFor(step).replaceAll('`', '');
    const commands = Object.entries(outlineOf(allCommands()));
    const meant = text.startsWith('--') ? 'galley apply' : text;
    const [name, command] = commands.findLast(([name]) => `${meant} `.startsWith(`${name} `)) ?? [];
    expect(name).toMatch(/^galley \w/);
    for (const flag of text.match(/--[a-z-]+/g) ?? []) expect(JSON.stringify(command)).toContain(`"${flag}"`);
  });
});

it('names a command or a flag only in a hint that comes with advice', () => {
  const bare = nodesUnder('packages', 'apps/server/src').flatMap(({ file, node }) => {
    if (!ts.isStringLiteralLike(node) && !ts.isTemplateLiteralToken(node)) return [];
    if (!NAMES_A_COMMAND.test(node.text) || ts.findAncestor(node, isHintOfGuidance)) return [];
    const isExempt =
      file === path.join('packages/errors/src/next-step.ts') ||
      NEVER_IN_THE_WEB_UI.some((part) => node.text.includes(part));
    return isExempt ? [] : `${file}: ${node.text}`;
  });
  expect(bare).toEqual([]);
});

it('lets the web UI neither search nor rewrite what the service says', () => {
  const SAID = /\b(hint|advice|message|reason)\b/;
  const METHOD = /^(replace|replaceAll|match|matchAll|search|test|exec|includes|startsWith|endsWith)$/;
  const patterns = nodesUnder('apps/web/src').flatMap(({ file, node }) => {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return [];
    const { name, expression } = node.expression;
    const isOnText = [expression, ...node.arguments].some((part) => SAID.test(part.getText()));
    return METHOD.test(name.text) && isOnText ? `${file}: ${node.getText()}` : [];
  });
  expect(patterns).toEqual([]);
});

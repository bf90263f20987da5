import { readdirSync } from 'node:fs';
import { parseItem, parseProject, printItem } from '@galley/content';
import { expect, it } from 'vitest';
import { allCommands } from '../../scripts/references/interfaces.ts';
import { DOCS } from '../../scripts/references/references.ts';
import { blocksOf } from '../harness/manual.ts';

const pages = ['../README.md', ...readdirSync(DOCS).filter((name) => name.endsWith('.md'))];
const examples = pages.flatMap((page) => {
  const blocks = blocksOf(page, 'sh');
  return blocks.flatMap((block) =>
    [...block.matchAll(/(?:^ *|\| |^\w+=\S+ )galley ([^#<>|\n]+)/gm)].map(([, line]) => line),
  );
});

it("every command in the manual's examples is one that the CLI takes", () => {
  expect(examples.length).toBeGreaterThan(100);
  for (const line of examples) {
    const commands = allCommands();
    for (const command of commands) command.action(() => {}).configureOutput({ writeOut: () => {} });
    const words = (line.match(/"[^"]*"|'[^']*'|(?:\$\([^)]*\)|\S)+/g) ?? []).map((word) =>
      word.replace(/^["']|["']$/g, ''),
    );
    if (words[0] !== '--version') expect(() => commands[0].parse(words, { from: 'user' }), line).not.toThrow();
  }
});

it("the manual's galley.json files are valid, and its page is canonical", () => {
  const projects = blocksOf('rules.md', 'json');
  expect(projects.length).toBeGreaterThan(0);
  for (const text of projects) expect(() => parseProject(Buffer.from(text)), text).not.toThrow();
  const [page] = blocksOf('format.md', 'json');
  expect(printItem('pages/about/team', parseItem('pages/about/team', Buffer.from(page)))).toBe(page);
});

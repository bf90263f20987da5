import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { allCommands } from '../../scripts/references/interfaces.ts';
import { DOCS } from '../../scripts/references/references.ts';

const pages = ['../README.md', ...readdirSync(DOCS).filter((name) => name.endsWith('.md'))];
const examples = pages.flatMap((page) => {
  const blocks = readFileSync(new URL(page, DOCS), 'utf8').match(/```sh\n.*?```/gs) ?? [];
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

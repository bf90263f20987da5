import type { Argument, Command, Option } from 'commander';
import { allCommands, fullName } from './interfaces.ts';
import { anchorOf, code, page, prose, sentences, table } from './markdown.ts';

export function cliReference(): string {
  const [root, ...commands] = allCommands() as [Command, ...Command[]];
  const groups = [...new Set(root.commands.map((command) => command.helpGroup()))];
  const topOf = (command: Command): Command => (command.parent === root ? command : topOf(command.parent as Command));
  const links = (group: string) =>
    root.commands
      .filter((command) => command.helpGroup() === group)
      .map((command) => `[${command.name()}](${anchorOf(fullName(command))})`);
  const title = (group: string) => group.replace(/:$/, '');
  return page([
    '# The command line',
    "`npm run references` writes this page from the commands' own definitions. `--help` shows the same.",
    table(
      ['Topic', 'Commands'],
      groups.map((group) => [title(group), links(group).join(', ')]),
    ),
    '## For every command',
    optionsOf(root),
    'With `--json`, standard output is one document, and progress goes to standard error. ' +
      '[The service](service.md) lists the environment variables, which the command line reads too.',
    table(
      ['Exit code', 'Meaning'],
      [
        ['0', 'Done, or nothing to do'],
        ['1', 'Failed'],
        ['2', 'Wrong usage'],
        ['3', 'Stopped for a decision'],
      ],
    ),
    ...groups.flatMap((group) => [
      `## ${title(group)}`,
      ...commands.filter((command) => topOf(command).helpGroup() === group).flatMap(describe),
    ]),
  ]);
}

function describe(command: Command): string[] {
  const { registeredArguments: given } = command;
  const examples = /\nExamples?:\n((?: {2}.*\n?)+)/.exec(helpOf(command))?.[1]?.replace(/^ {2}/gm, '');
  const described = given.filter((argument) => notesOn(argument) !== '');
  return [
    `### ${fullName(command)}`,
    `${sentences(prose(command.description()))}.`,
    given.length > 0 ? `Usage: ${code([fullName(command), ...given.map(usageOf)].join(' '))}` : '',
    table(
      ['Argument', 'Meaning'],
      described.map((argument) => [code(usageOf(argument)), notesOn(argument)]),
    ),
    optionsOf(command),
    examples ? `\`\`\`sh\n${examples.trimEnd()}\n\`\`\`` : '',
  ];
}

function usageOf(argument: Argument): string {
  const name = argument.name() + (argument.variadic ? '...' : '');
  return argument.required ? `<${name}>` : `[${name}]`;
}

function optionsOf({ options }: Command): string {
  const shown = options.filter(({ hidden }) => !hidden);
  return table(
    ['Option', 'Meaning'],
    shown.map((option) => [code(option.flags), notesOn(option)]),
  );
}

function notesOn(input: Option | Argument): string {
  const { description, argChoices, defaultValue, defaultValueDescription } = input;
  return sentences(
    prose(description),
    argChoices && `One of ${argChoices.map(code).join(', ')}`,
    'mandatory' in input && input.mandatory && 'Required',
    defaultValue !== undefined && `Default: ${defaultValueDescription ?? code(defaultValue)}`,
  );
}

/** Commander gives the text that follows the options only to its output. */
function helpOf(command: Command): string {
  const parts: string[] = [];
  command.configureOutput({ writeOut: (part) => void parts.push(part) }).outputHelp();
  return parts.join('');
}

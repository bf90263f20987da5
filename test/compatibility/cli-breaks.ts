import { isDeepStrictEqual } from 'node:util';
import type { Argument, Command, Option } from 'commander';
import { fullName } from '../../scripts/references/interfaces.ts';

interface Input {
  required?: true;
  value?: 'one' | 'optional' | 'many';
  choices?: string[];
  default?: unknown;
}

/** For each command, its inputs: options under each of their spellings, and arguments by position. */
export type CliOutline = Record<string, Record<string, Input>>;

export function outlineOf(commands: Command[]): CliOutline {
  const describe = (input: Option | Argument, required: boolean, value: Input['value']) => ({
    required: required || undefined,
    value: input.variadic ? 'many' : value,
    choices: input.argChoices,
    default: input.defaultValue,
  });
  const inputsOf = ({ registeredArguments, options }: Command) => [
    ...registeredArguments.map((argument, at) => [`argument ${at + 1}`, describe(argument, argument.required, 'one')]),
    ...options.flatMap((option) => {
      const input = describe(
        option,
        option.mandatory,
        option.required ? 'one' : option.optional ? 'optional' : undefined,
      );
      return [option.short, option.long].flatMap((flag) => (flag ? [[flag, input]] : []));
    }),
  ];
  const outline = commands.map((command) => [fullName(command), Object.fromEntries(inputsOf(command))]);
  return JSON.parse(JSON.stringify(Object.fromEntries(outline)));
}

/** How a command line that worked with `before` could fail with `after`, or do something else. */
export function cliBreaks(before: CliOutline, after: CliOutline): string[] {
  return Object.entries(before).flatMap(([command, inputs]) => {
    const present = after[command];
    if (!present) return `${command} is gone`;
    return Object.keys({ ...inputs, ...present }).flatMap((name) => {
      const reason = breakOf(inputs[name], present[name]);
      return reason ? `${command} ${name} ${reason}` : [];
    });
  });
}

function breakOf(old: Input | undefined, now: Input | undefined): string | undefined {
  if (!now) return 'is gone';
  if (now.required && !old?.required) return 'is now required';
  if (!old) return undefined;
  if (old.value !== now.value && !(old.value === 'one' && now.value === 'optional')) return 'takes other values';
  if (now.choices && !old.choices?.every((choice) => now.choices?.includes(choice))) return 'has fewer choices';
  return 'default' in old && !isDeepStrictEqual(old.default, now.default) ? 'has another default' : undefined;
}

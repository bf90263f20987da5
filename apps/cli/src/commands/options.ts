import { DEFAULT_BRANCH, DEFAULT_REPO, GalleyError } from '@galley/sync';
import { type Command, InvalidArgumentError, Option } from 'commander';

/** Adds a command whose help ends with examples. */
export function command(parent: Command, usage: string, description: string, ...examples: string[]): Command {
  const added = parent
    .command(usage)
    .description(description)
    .summary(description.split(/\.(?:\s|$)/)[0] as string);
  return added.addHelpText(
    'after',
    `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((line) => `  ${line}`).join('\n')}`,
  );
}

export const repoOption = (): Option => new Option('--repo <name>', 'the repository').default(DEFAULT_REPO);

export const onBranch = (added: Command): Command =>
  added.addOption(repoOption()).option('--branch <name>', 'the branch', DEFAULT_BRANCH);

export const onlyOption = (description: string): Option => new Option('--only <domain|path...>', description);

export function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

export const orOff = (text: string | undefined): string | null | undefined => (text === 'off' ? null : text);

export const commaList = (text: string): string[] =>
  text
    .split(',')
    .map((entry) => entry.trim())
    .filter(Boolean);

export const usageError = (message: string, hint: string): GalleyError =>
  new GalleyError({ code: 'usage', kind: 'usage', message, hint });

import { type CompleteStep, commandFor, type NextStep, type StepPlace } from './next-step.ts';

/** What to do next, for both interfaces. A text that names no command or flag needs none: a string serves both. */
export interface Guidance {
  /** For the command line. */
  hint: string;
  /** For the web UI. It names no command or flag. */
  advice: string;
  steps: NextStep[];
}

type CommandLineText = Pick<Guidance, 'hint' | 'steps'>;

const interleave = <T>(texts: readonly string[], values: T[]): (string | T)[] =>
  texts.flatMap((text, at) => [text, values[at] ?? '']);

const distinct = (steps: NextStep[]): NextStep[] => [
  ...new Map(steps.map((step) => [JSON.stringify(step), step])).values(),
];

/** A template for a hint. A step in it is written as its command, and becomes one of the error's steps. */
export function cli(texts: TemplateStringsArray, ...values: (string | CompleteStep)[]): CommandLineText {
  const written = values.map((value) => (typeof value === 'string' ? value : commandFor(value)));
  return {
    hint: interleave(texts, written).join(''),
    steps: distinct(values.filter((value) => typeof value !== 'string')),
  };
}

/** `steps` adds those that the hint does not spell out as a command. */
export function guidance(given: { advice: string; hint: string | CommandLineText; steps?: CompleteStep[] }): Guidance {
  const { hint, steps } = typeof given.hint === 'string' ? { hint: given.hint, steps: [] } : given.hint;
  return { hint, advice: given.advice, steps: [...steps, ...(given.steps ?? [])] };
}

export function joinGuidance(texts: (string | Guidance)[], separator: string): Guidance {
  const parts = texts.map((text) => (typeof text === 'string' ? guidance({ advice: text, hint: text }) : text));
  return {
    hint: parts.map(({ hint }) => hint).join(separator),
    advice: parts.map(({ advice }) => advice).join(separator),
    steps: distinct(parts.flatMap(({ steps }) => steps)),
  };
}

/** A template that puts texts together, and keeps both wordings of each. */
export const combine = (texts: TemplateStringsArray, ...values: (string | Guidance)[]): Guidance =>
  joinGuidance(interleave(texts, values), '');

/** Fills in the site, repository or branch of the steps that name none. The hint stays as it is. */
export const locate = (given: Guidance, { site, repo, branch }: StepPlace): Guidance => ({
  ...given,
  steps: given.steps.map((step) => ({
    ...step,
    site: step.site ?? site,
    repo: step.repo ?? repo,
    branch: step.branch ?? branch,
  })),
});

/** As it is in JSON: `advice` only if it differs from the hint, and `steps` only if there are some. */
export function hintFields(text: string | Guidance): { hint: string; advice?: string; steps?: NextStep[] } {
  if (typeof text === 'string') return { hint: text };
  const { hint, advice, steps } = text;
  return { hint, ...(advice !== hint && { advice }), ...(steps.length > 0 && { steps }) };
}

export const RETRY = guidance({ advice: 'Try again', hint: 'Run the command again' });

export const thenRetry = (first: string): Guidance =>
  guidance({ advice: `${first}, then try again.`, hint: `${first}, then run the command again.` });

/** For an item that cannot be taken as it is. `mend` says how to put it right, with no full stop. */
export const orLeaveOut = (mend: string): Guidance =>
  guidance({
    advice: `${mend}, or untick the item.`,
    hint: cli`${mend}, or leave the item out with ${{ action: 'choose_items' }}.`,
  });

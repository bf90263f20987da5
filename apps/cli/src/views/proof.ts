import { counted, type OutputOf } from '@galley/sync';
import { paint, withoutControlCodes } from '../terminal.ts';
import { warningLines } from './changes.ts';

const inShell = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export function proofView({ checked, problems, warnings }: OutputOf<'proof'>): string[] {
  const pages = counted(checked, 'page');
  const headline =
    problems.length > 0
      ? paint('red', `The proof found ${counted(problems.length, 'problem')} on ${pages}:`)
      : checked > 0
        ? paint('green', `Proved ${pages}, and found no problem.`)
        : 'No page could be proved.';
  const lines = problems.flatMap(({ path, url, message, cause, rule }, at) => [
    ...(path === problems[at - 1]?.path ? [] : [`  ${path}  ${url}`]),
    `    ${message}`,
    `      Likely cause: ${cause}`,
    ...(rule ? [`      To mend it: galley rules add ${inShell(JSON.stringify(rule))}`] : []),
  ]);
  return [headline, ...lines.map(withoutControlCodes), ...warningLines(warnings)];
}

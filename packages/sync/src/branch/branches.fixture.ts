import { TestGalley } from '../../../../test/harness/galley.ts';

export const repo = { repo: 'default' };

type Files = Record<string, string | Uint8Array | undefined>;

export const paragraphs = (...texts: string[]): string[] =>
  texts.flatMap((text, at) => [
    ...(at > 0 ? [''] : []),
    '<!-- wp:paragraph -->',
    `<p>${text}</p>`,
    '<!-- /wp:paragraph -->',
  ]);

/** The file of a page, under its path. */
export function page(key: string, fields: object | undefined = {}): Files {
  const slug = key.split('/').at(-1);
  return {
    [`wordpress/pages/${key}.json`]: JSON.stringify({
      title: slug,
      slug,
      status: 'publish',
      date: '2024-01-01 10:00:00',
      content: [],
      ...fields,
    }),
  };
}

export const without = (key: string): Files => ({ [`wordpress/pages/${key}.json`]: undefined });

export async function repository(base: Files) {
  const galley = await TestGalley.forThisTest();
  await galley.editFiles({ 'galley.json': '{"format": 1}', ...base });
  const read = async (key: string) => JSON.parse((await galley.files()).get(`wordpress/pages/${key}.json`) ?? 'null');
  return { galley, read };
}

/** A repository whose branches main and other have each made one commit since `base`. */
export async function diverged(base: Files, ours: Files, theirs: Files) {
  const { galley, read } = await repository(base);
  await galley.call('createBranch', { ...repo, name: 'other' });
  await galley.editFiles(ours);
  await galley.editFiles(theirs, 'other');
  const merge = () => galley.call('merge', { ...repo, from: 'other' });
  const conflicts = async () => {
    await galley.refusal('merge', { ...repo, from: 'other' });
    return (await galley.call('listConflicts', repo)).conflicts;
  };
  const finish = async (take: 'ours' | 'theirs' | 'both' | 'value', value?: unknown) => {
    await galley.call('resolveConflicts', { ...repo, ids: ['all'], take, value });
    return galley.call('merge', { ...repo, continue: true });
  };
  return { galley, read, merge, conflicts, finish };
}

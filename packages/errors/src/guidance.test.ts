import { expect, it } from 'vitest';
import { cli, combine, GalleyError, guidance } from './index.ts';

const commitFirst = guidance({
  advice: 'Commit the site first.',
  hint: cli`Run ${{ action: 'commit', site: 'staging' }} first.`,
});
const throughJson = (error: GalleyError) => new GalleyError(JSON.parse(JSON.stringify(error)));

it('words a step as a command in the hint, and keeps it as data through JSON', () => {
  const error = new GalleyError({ code: 'uncommitted', message: 'It has edits.', hint: commitFirst });
  expect(throughJson(error).toJSON()).toEqual({
    code: 'uncommitted',
    kind: 'failed',
    message: 'It has edits.',
    hint: 'Run `galley commit staging` first.',
    advice: 'Commit the site first.',
    steps: [{ action: 'commit', site: 'staging' }],
  });
});

it('adds no field to an error that has only a hint', () => {
  const stored = { code: 'no_remote', kind: 'failed', message: 'No remote.', hint: 'Run `galley push`.' } as const;
  expect(new GalleyError(stored).toJSON()).toStrictEqual(stored);
});

it('keeps both wordings of texts that are put together, and each step once', () => {
  expect(combine`${'It has edits.'} ${commitFirst} ${commitFirst}`).toEqual({
    hint: 'It has edits. Run `galley commit staging` first. Run `galley commit staging` first.',
    advice: 'It has edits. Commit the site first. Commit the site first.',
    steps: [{ action: 'commit', site: 'staging' }],
  });
});

it('fills in the site of only those steps that name none, and leaves the hint alone', () => {
  const password = guidance({ advice: 'Change the password.', hint: cli`Use ${{ action: 'change_password' }}.` });
  const error = new GalleyError({ code: 'any', message: 'Refused.', hint: combine`${commitFirst} ${password}` });
  expect(error.locatedAt({ site: 'production' }).toJSON()).toMatchObject({
    hint: error.hint,
    steps: [
      { action: 'commit', site: 'staging' },
      { action: 'change_password', site: 'production' },
    ],
  });
});

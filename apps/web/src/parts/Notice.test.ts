import { STEP_ACTIONS } from '@galley/sync';
import { MantineProvider } from '@mantine/core';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { MemoryRouter } from 'react-router';
import { expect, it } from 'vitest';
import { Problem, type ShownError } from './Notice.tsx';

function shown(error: ShownError, at = '/activity/1') {
  const router = createElement(MemoryRouter, { initialEntries: [at] }, createElement(Problem, { error }));
  const html = renderToStaticMarkup(createElement(MantineProvider, {}, router)).replace(/<style.*?<\/style>/gs, '');
  return { text: html.replace(/<[^>]+>/g, ''), links: [...html.matchAll(/href="(.*?)"/g)].map(([, href]) => href) };
}

it.each(STEP_ACTIONS)('has a button for the action %s', (action) => {
  const { text, links } = shown({ message: '', steps: [{ action, site: 'staging' }] });
  expect(links).toEqual([expect.stringMatching(/^\//)]);
  expect(text).toMatch(/^[A-Z]\w+ /);
});

it('shows the advice in place of the hint, and leads to the branch of the step', () => {
  const steps = [{ action: 'resolve_conflicts', branch: 'redesign' } as const];
  expect(shown({ message: 'Stopped. ', hint: 'Run `galley conflicts`.', advice: 'Resolve them. ', steps })).toEqual({
    text: 'Stopped. Resolve them. Open the conflicts',
    links: ['/conflicts?branch=redesign'],
  });
});

it('shows a hint that comes without advice word for word', () => {
  const { text, links } = shown({
    message: 'Stopped. ',
    hint: 'Run `galley pull`. Run the command again with --only.',
  });
  expect([text, links]).toEqual(['Stopped. Run galley pull. Run the command again with --only.', []]);
});

it('offers no button to the screen that is open, or to a site that is not known', () => {
  const steps = [{ action: 'edit_site', site: 'staging' } as const, { action: 'change_password' } as const];
  expect(shown({ message: 'Refused.', steps }, '/sites/staging/settings').links).toEqual([]);
});

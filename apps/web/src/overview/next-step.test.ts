import { expect, test } from 'vitest';
import { nextStep, obstacles } from './next-step.ts';

const calm = { uncommitted: 0, unapplied: 0, ahead: 0, behind: 0, remoteMoved: false, hasRemote: true, merging: false };
const stepFor = (now: Partial<typeof calm>, mode: 'both' | 'push_only' | 'pull_only' = 'both') =>
  nextStep({ mode }, { ...calm, ...now })?.step;

test('a site that is in step has no next step', () => {
  expect(stepFor({})).toBeUndefined();
});

test('conflicts come first, then edits, then what comes in, then what goes out', () => {
  const busy = { uncommitted: 1, unapplied: 1, ahead: 1, behind: 1, remoteMoved: true };
  expect(stepFor({ ...busy, merging: true })).toBe('resolve');
  expect(stepFor(busy)).toBe('commit');
  expect(stepFor({ ...busy, uncommitted: 0 })).toBe('fetch');
  expect(stepFor({ unapplied: 1, ahead: 1, behind: 1 })).toBe('pull');
  expect(stepFor({ unapplied: 1, ahead: 1 })).toBe('apply');
  expect(stepFor({ ahead: 1 })).toBe('push');
});

test("a step that the site's mode forbids is never proposed", () => {
  expect(stepFor({ uncommitted: 1, unapplied: 1 }, 'pull_only')).toBe('apply');
  expect(stepFor({ unapplied: 1 }, 'push_only')).toBeUndefined();
});

test('a push that would be rejected says to pull', () => {
  expect(obstacles({ mode: 'both' }, { ...calm, ahead: 1, behind: 1 }).push).toMatch(/Pull them first/);
});

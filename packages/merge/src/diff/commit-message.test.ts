import { describe, expect, it } from 'vitest';
import { type CommittedItem, commitMessage } from './commit-message.ts';

const item = (title: string, edits: number, change: CommittedItem['change'] = 'modified'): CommittedItem => ({
  reference: 'pages/about',
  title,
  change,
  summary: Array.from({ length: edits }, (_, index) => ({ kind: 'added', text: `Added Paragraph ${index + 1}` })),
});
const subjectOf = (items: CommittedItem[], total = items.length) => commitMessage(items, total).split('\n')[0];

describe('a commit message', () => {
  it('names the edit if there is only one, and otherwise the items', () => {
    expect(subjectOf([item('About', 1)])).toBe('About: Added Paragraph 1');
    expect(subjectOf([item('About', 2)])).toBe('Update “About”');
    expect(subjectOf([item('A', 1, 'added'), item('B', 1, 'added')])).toBe('Add “A” and “B”');
    expect(subjectOf([item('A', 1, 'added'), item('B', 1, 'removed')], 7)).toBe('Update “A” and 6 more items');
  });

  it.each([1, 2, 5000])('stays short for %i items with long titles', (total) => {
    const items = Array.from({ length: Math.min(total, 50) }, () => item('👩‍🚀 a\ntitle '.repeat(90), 400));
    const message = commitMessage(items, total);
    const [subject = '', blank, ...body] = message.split('\n');
    expect(subject.length).toBeLessThanOrEqual(72);
    expect([blank, message.isWellFormed()]).toEqual(['', true]);
    expect(body.length).toBeLessThan(150);
  });
});

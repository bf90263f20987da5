import type { Commit } from '@galley/repository';
import { describe, expect, it } from 'vitest';
import { sitesOf, splitTrailer, withSiteTrailer } from './editors.ts';

const commit = (message: string) => ({ message }) as Commit;

describe("a commit's sites", () => {
  it.each([[[]], [['live']], [['live', 'staging']]])('are read as they were written: %j', (sites) => {
    expect(sitesOf(commit(`${withSiteTrailer('Edit About\n\nMore words.', ...sites)}\n`))).toEqual(sites);
  });

  it('are found among the trailers that Git adds', () => {
    const signed = commit('Edit About\n\nGalley-Site: live\nSigned-off-by: Ann <ann@example.com>\n');
    expect(splitTrailer(signed)).toEqual({
      message: 'Edit About\n\nSigned-off-by: Ann <ann@example.com>',
      site: 'live',
    });
  });

  it('are not read from the subject or from prose', () => {
    expect(sitesOf(commit('Galley-Site: live'))).toEqual([]);
    expect(sitesOf(commit('Explain\n\nGalley-Site: live\nis what the trailer looks like.'))).toEqual([]);
  });

  it('name no single site when there are several', () => {
    expect(splitTrailer(commit(withSiteTrailer('Fold', 'live', 'staging')))).toEqual({
      message: 'Fold',
      site: undefined,
    });
  });
});

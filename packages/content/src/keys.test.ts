import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sectionOf } from './domains.ts';
import { joinKey, keySegment, mediaFileName, ReferencePool } from './keys.ts';
import { pathOf, referenceAt } from './paths.ts';

describe('keys', () => {
  it.each([
    ['%e4%bc%9a%e7%a4%be', '会社'],
    ['Café Ñ.JPG', 'café-ñ-jpg'],
    ['con', 'con_'],
    ['../.git', 'git'],
    ['', 'untitled'],
  ])('turn the slug %j into %j', (slug, key) => {
    expect(keySegment(slug)).toBe(key);
  });

  it('are bounded, and valid on Windows, for any slugs at any depth', () => {
    fc.assert(
      fc.property(
        fc.array(fc.string({ unit: 'binary', maxLength: 150, size: 'max' }), { minLength: 1, maxLength: 8 }),
        (slugs) => {
          const key = joinKey(slugs.map(keySegment));
          expect(Buffer.byteLength(key)).toBeLessThanOrEqual(140);
          for (const part of key.split('/')) expect(part).toMatch(/^[^<>:"\\|?*. \p{Cc}\p{Cs}]+$/u);
        },
      ),
      { seed: 7, numRuns: 300 },
    );
  });

  it('stay apart when long slugs differ only at the end', () => {
    expect(keySegment(`${'x'.repeat(100)}a`)).not.toBe(keySegment(`${'x'.repeat(100)}b`));
  });

  it('are numbered where they would meet on a disk that ignores case', () => {
    const pool = new ReferencePool();
    pool.reserve('pages/About');
    expect(['pages/about', 'pages/about', 'pages/about-2'].map((wanted) => pool.claim(wanted))).toEqual([
      'pages/about-2',
      'pages/about-3',
      'pages/about-2-2',
    ]);
  });

  it("never give an original the name of its item's file", () => {
    expect(['2024/01/Attachment.JSON', '2024/01/My Photo.JPG'].map(mediaFileName)).toEqual([
      'original.json',
      'my-photo.jpg',
    ]);
  });
});

describe('paths', () => {
  it.each([
    ['pages/about/team', 'page'],
    ['menus/locations', 'nav_menu'],
    ['menus/locations/primary', 'menu_location'],
    ['block-patterns/categories/text', 'wp_pattern_category'],
    ['attachments/2024/01/a-png', 'attachment'],
    ['custom-post-types/recipe/rye', 'recipe'],
  ])('lead from %s to its file and back', (reference, type) => {
    expect([referenceAt(pathOf(reference)), sectionOf(reference)?.type]).toEqual([reference, type]);
  });

  it.each([
    'README.md',
    'wordpress/pages/notes.txt',
    'wordpress/configuration/siteurl.json',
    'wordpress/attachments/a/data.json',
    'wordpress/custom-post-types/page/a.json',
  ])('have no item at %s', (path) => {
    expect(referenceAt(path)).toBeUndefined();
  });
});

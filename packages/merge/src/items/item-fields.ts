import { mergeSet } from '../sequence/weave.ts';
import { mergeText } from '../text/text.ts';
import { asMap, mergeKeyed } from '../values/keyed.ts';
import { mergeValue } from '../values/php-value.ts';
import { mergePhrase } from '../values/string.ts';
import { mapVersions, prevailing, readSides, type Versions } from '../versions.ts';
import { type FieldMerge, type FieldRules, mergeField, mergeMeta } from './fields.ts';
import { mergeMenuEntries } from './menu.ts';

const mergeTitle: FieldMerge = (versions, scope) => {
  const titles = readSides(versions, (title) => (typeof title === 'string' ? title : undefined));
  return titles && !prevailing(titles) ? mergePhrase(titles, scope) : mergeField(versions, scope);
};

const mergeOptionalValue: FieldMerge = (versions, scope) =>
  (versions.ours === undefined || versions.theirs === undefined ? mergeField : mergeValue)(versions, scope);

const mergeLongText: FieldMerge = (versions, scope) => {
  const { base, ours = [], theirs = [] } = versions;
  const sides = { base: scope.hasBase ? (base ?? []) : undefined, ours, theirs };
  const texts = readSides(sides, (lines) => (Array.isArray(lines) ? lines.join('\n') : undefined));
  const shown = (value: unknown) => (Array.isArray(value) ? value.join('\n') : value);
  const merged = texts ? mergeText(texts, scope) : mergeValue(mapVersions(sides, shown), scope);
  if (typeof merged !== 'string') return merged ?? [];
  return merged === '' ? [] : merged.split('\n');
};

const mergeTerms: FieldMerge = (versions) => {
  const merged = mergeKeyed(mapVersions(versions, asMap), (links) => {
    const sets = mapVersions(links, (list) => ((list ?? []) as unknown[]).map((link) => JSON.stringify(link)));
    return mergeSet(sets).map((link) => JSON.parse(link));
  });
  return Object.fromEntries(merged);
};

/** WordPress sets the date of a draft that has no fixed one at every save, which is nobody's edit. */
const mergeDate: FieldMerge = (versions, scope) => {
  const { base, ours, theirs } = versions as Versions<{ date: string; dateGmt?: string } | undefined>;
  if (prevailing(versions) || !ours || !theirs || base?.dateGmt) return mergeField(versions, scope);
  if (!ours.dateGmt && !theirs.dateGmt) return ours.date > theirs.date ? ours : theirs;
  if (!base || (ours.dateGmt && theirs.dateGmt)) return mergeField(versions, scope);
  return ours.dateGmt ? ours : theirs;
};

/** One table serves every kind of item, since no two kinds use one name for different things. */
export const itemFields: FieldRules = {
  together: ['date', 'dateGmt'],
  inside: {
    title: mergeTitle,
    name: mergeTitle,
    date: mergeDate,
    excerpt: mergeOptionalValue,
    description: mergeOptionalValue,
    value: mergeValue,
    terms: mergeTerms,
    meta: mergeMeta,
    content: mergeLongText,
    contentFiltered: mergeLongText,
    items: mergeMenuEntries,
  },
};

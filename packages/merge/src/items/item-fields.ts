import { mergeSet } from '../sequence/interleave.ts';
import { mergeText } from '../text/text.ts';
import { asMap, mergeKeyed, mergeWhole } from '../values/keyed.ts';
import { mergeValue } from '../values/php-value.ts';
import { mergePhrase } from '../values/phrase.ts';
import { mapVersions, readSides, sideWithAllChanges, type Versions } from '../versions.ts';
import { type FieldMerge, type FieldRules, mergeField, mergeMeta } from './fields.ts';
import { mergeMenuEntries } from './menu.ts';
import { mergeWidgets } from './widgets.ts';

const mergeTitle: FieldMerge = (versions, scope) => {
  const titles = readSides(versions, (title) => (typeof title === 'string' ? title : undefined));
  return titles && !sideWithAllChanges(titles) ? mergePhrase(titles, scope) : mergeField(versions, scope);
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

const mergeByKey: FieldMerge = (versions, scope) =>
  Object.fromEntries(mergeKeyed(mapVersions(versions, asMap), (values, key) => mergeWhole(values, scope.key(key))));

const mergeEachValue: FieldMerge = (versions, scope) =>
  Object.fromEntries(mergeKeyed(mapVersions(versions, asMap), (values, key) => mergeValue(values, scope.key(key))));

/** A table that a side leaves out has no rows there, so both sides may add the first ones. */
const mergeChildRows: FieldMerge = (versions, scope) => {
  const mergeRows = ({ base, ours = [], theirs = [] }: Versions<unknown>, table: string) =>
    mergeValue({ base: scope.hasBase ? (base ?? []) : base, ours, theirs }, scope.key(table));
  return Object.fromEntries(mergeKeyed(mapVersions(versions, asMap), mergeRows));
};

/** A set, but with no base its union would grant rights that a side never gave, and an account needs one role. */
const mergeRoles: FieldMerge = (versions, scope) => {
  const sets = versions as Versions<string[]>;
  if (!scope.hasBase) return mergeField(versions, scope);
  // Where each side put another role in place of the old one, neither meant the account to have both.
  const kept = sets.base.some((role) => sets.ours.includes(role) && sets.theirs.includes(role));
  return kept ? mergeSet(sets) : mergeField(versions, scope);
};

/** WordPress sets the date of a draft that has no fixed one at every save, which is nobody's edit. */
const mergeDate: FieldMerge = (versions, scope) => {
  const { base, ours, theirs } = versions as Versions<{ date: string; dateGmt?: string } | undefined>;
  if (sideWithAllChanges(versions) || !ours || !theirs || base?.dateGmt) return mergeField(versions, scope);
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
    widgets: mergeWidgets,
    capabilities: mergeByKey,
    members: mergeByKey,
    columns: mergeEachValue,
    childRows: mergeChildRows,
    roles: mergeRoles,
  },
};

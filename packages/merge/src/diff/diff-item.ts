import { type Item, type MenuEntry, Profiles, sectionOf } from '@galley/content';
import { hasBlocks } from '../blocks/parse.ts';
import { fieldName, humanize, metaName } from '../items/field-names.ts';
import type { Widget } from '../items/widgets.ts';
import { asMap } from '../values/keyed.ts';
import { sameValue } from '../versions.ts';
import { summarizeDocuments } from './document-summary.ts';
import { summarizeMenu } from './menu-summary.ts';
import { decodeEntities, type SummaryEntry, shorten, type TitleOf, withTitles, wordingChange } from './summary.ts';
import { summarizeText } from './text-summary.ts';
import { summarizeWidgets } from './widget-summary.ts';

/** A field that differs: "title", "meta.colour", "terms.category". */
export interface Change {
  field: string;
  before?: unknown;
  after?: unknown;
}

export interface ItemDiff {
  changes: Change[];
  summary: SummaryEntry[];
}

const KEYED = ['meta', 'terms', 'capabilities', 'members'];
const WORDED = ['title', 'name', 'excerpt', 'description'];
const LINKS = ['parent', 'menu', 'editedFrom', 'croppedFrom', 'post'];

export function titleOfItem(reference: string, item: Item): string {
  const key = reference.slice(reference.lastIndexOf('/') + 1);
  if (sectionOf(reference)?.kind === 'option') return fieldName(key);
  if (typeof item.location === 'string') return `${humanize(item.location)} menu location`;
  if (typeof item.sidebar === 'string') return `${humanize(item.sidebar)} widget area`;
  if (item.post !== undefined) return `Comment by ${decodeEntities(String(item.name || item.author || 'a visitor'))}`;
  const title = [item.title, item.name, item.file].find((text) => typeof text === 'string' && text.trim() !== '');
  return title === undefined ? key : withTitles(decodeEntities(title as string), () => undefined);
}

export function diffItem(
  reference: string,
  before: Item | undefined,
  after: Item | undefined,
  titleOf: TitleOf,
  profiles = Profiles.builtIn,
): ItemDiff {
  const tidy = (item: Item | undefined) => item && (sectionOf(reference)?.codec.tidy(item) ?? item);
  const changes = differences(tidy(before), tidy(after)).flatMap((change) =>
    KEYED.includes(change.field) ? differences(change.before, change.after, `${change.field}.`) : [change],
  );
  const only = before ?? after;
  if (only && !(before && after)) {
    const title = `“${shorten(titleOfItem(reference, only), 120)}”`;
    return {
      changes,
      summary: [after ? { kind: 'created', text: `Created ${title}` } : { kind: 'deleted', text: `Deleted ${title}` }],
    };
  }
  const dated = changes.some(({ field }) => field === 'date');
  const told = changes.filter(({ field }) => !(dated && field === 'dateGmt'));
  const ofBuilders = summarizeDocuments(before ?? {}, after ?? {}, titleOf, profiles);
  const summary = told.flatMap((change) => ofBuilders.get(change.field) ?? summarize(reference, change, titleOf));
  return { changes, summary };
}

function differences(before: unknown, after: unknown, prefix = ''): Change[] {
  const [old, current] = [asMap(before), asMap(after)];
  return [...new Set([...current.keys(), ...old.keys()])].flatMap((key) => {
    const [was, is] = [old.get(key), current.get(key)];
    if (sameValue(was, is)) return [];
    return [{ field: prefix + key, ...(was !== undefined && { before: was }), ...(is !== undefined && { after: is }) }];
  });
}

function summarize(reference: string, change: Change, titleOf: TitleOf): SummaryEntry[] {
  const { field, before, after } = change;
  const key = field.slice(field.indexOf('.') + 1);
  if (field.startsWith('terms.')) return summarizeTerms(key, change, titleOf);
  if (field === 'roles') return summarizeTerms(field, change, () => undefined);
  if (field === 'widgets') return summarizeWidgets(before as Widget[], after as Widget[], titleOf);
  if (field.startsWith('capabilities.')) {
    const verb = after === undefined ? 'Withdrew' : after ? 'Granted' : 'Denied';
    return [{ kind: 'field', text: `${verb} the capability ${key}` }];
  }
  if (field.startsWith('members.')) {
    const [was = '', is = ''] = [before, after].map(
      (link) => link && (titleOf(String(link)) ?? String(link)),
    ) as string[];
    const verb = before === undefined ? 'Linked' : after === undefined ? 'Unlinked' : 'Changed';
    return [{ kind: 'field', text: `${verb} the translation for ${key}`, before: was, after: is }];
  }
  const name = field.startsWith('meta.')
    ? metaName(key)
    : field === 'value'
      ? titleOfItem(reference, {})
      : fieldName(field);
  const subject = name.replace(/^./, (first) => first.toLowerCase());

  const parts = summarizeParts(reference, change, titleOf);
  if (parts?.length === 0) return [{ kind: 'restyled', text: `Changed the layout of the ${subject}` }];
  if (parts)
    return /^(content|items)$/.test(field)
      ? parts
      : parts.map((part) => ({ ...part, text: `${part.text} in ${subject}` }));

  const verb = before === undefined ? 'Set' : after === undefined ? 'Cleared' : 'Changed';
  // A summary ends up in commit messages and logs.
  if (field === 'password') return [{ kind: 'field', text: `${verb} the password` }];
  const [was = '', is = ''] = [before, after].map((value) => {
    if (typeof value !== 'string') return JSON.stringify(value);
    return LINKS.includes(field) ? (titleOf(value) ?? value) : value;
  });
  const text = `${verb} ${name.startsWith('Custom field') ? '' : 'the '}${subject}`;
  return [{ kind: WORDED.includes(field) ? 'wording' : 'field', text, ...wordingChange(was, is, titleOf) }];
}

/** Undefined for a field that is reported as one edit. */
function summarizeParts(
  reference: string,
  { field, before, after }: Change,
  titleOf: TitleOf,
): SummaryEntry[] | undefined {
  if (field === 'items') return summarizeMenu(before as MenuEntry[], after as MenuEntry[], titleOf);
  const [was = '', is = ''] = [before, after].map((value) =>
    field.startsWith('content') && Array.isArray(value) ? value.join('\n') : value,
  );
  if (typeof was !== 'string' || typeof is !== 'string') return undefined;
  const structured = (text: string) => hasBlocks(text) || /^\s*\{\s*"/.test(text);
  if (!field.startsWith('content') && !(structured(was) && structured(is))) return undefined;
  return summarizeText(was, is, titleOf, sectionOf(reference)?.type === 'custom_css');
}

function summarizeTerms(taxonomy: string, { before, after }: Change, titleOf: TitleOf): SummaryEntry[] {
  const titlesOnlyIn = (links: unknown, others: unknown) => {
    const known = new Set(others as unknown[] | undefined);
    return ((links ?? []) as unknown[])
      .filter((link) => !known.has(link))
      .map((link) => titleOf(String(link)) ?? String(link));
  };
  const name = fieldName(taxonomy);
  return [
    ...titlesOnlyIn(after, before).map(
      (title): SummaryEntry => ({ kind: 'added', text: `Added “${title}” to ${name}` }),
    ),
    ...titlesOnlyIn(before, after).map(
      (title): SummaryEntry => ({ kind: 'removed', text: `Removed “${title}” from ${name}` }),
    ),
  ];
}

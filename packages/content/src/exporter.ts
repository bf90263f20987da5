import { fits } from './glob.ts';
import { FIELD_KEY, fieldTargets } from './profiles/custom-fields.ts';
import { idsInBlocks, idsInJson } from './references/attributes.ts';
import {
  decodeWithOffsets,
  fromBase64,
  idsInAnyShortcodes,
  idsInParameters,
  innerTargets,
} from './references/encodings.ts';
import { idsInLinks, idsInMarkup } from './references/markup.ts';
import {
  declaredIds,
  type Entity,
  type IdMatch,
  type IdTarget,
  idsAfterText,
  type ReferenceRules,
  type ValuePosition,
} from './references/rules.ts';
import type { AddressFinder, AddressSpan } from './text/addresses.ts';
import { scanJsonDocument } from './text/json-spans.ts';
import { escapeTokens, insertTokens, type Span } from './text/tokens.ts';
import { fileSpan, linkedFile, possibleOriginals } from './text/upload-links.ts';

/** What an export has to know about the site that the rows come from. */
export interface SourceSite {
  finder: AddressFinder;
  rules: ReferenceRules;
  /** The reference that names a post or a term, or a user's login. */
  nameOf(entity: Entity, id: number): string | undefined;
  /** The reference of the attachment whose original is at this path under uploads/. */
  attachmentAt(path: string): string | undefined;
  /** Whether a name is a post type or a taxonomy. */
  entityOfType(name: string): Entity | undefined;
  /** Whether posts take their terms of this taxonomy along. */
  carries(taxonomy: string): boolean;
  /** The post type or taxonomy of an item. */
  typeOf?(reference: string): string | undefined;
  /** The type of the custom field with this key. */
  fieldType?(key: string): string | undefined;
}

export interface Notice {
  code: string;
  message: string;
}

// A serialized string inside other text states its length, which a new address would make wrong.
const EMBEDDED_STRING = /[;{]s:\d+:(\\{0,7})".{0,20000}?\1";/gs;

const DECODED: ValuePosition = { path: [], isDecoded: true };

const shifted = (span: Span, by: number): Span => ({ ...span, start: span.start + by, end: span.end + by });

/** Turns the values of one object into site-neutral ones, and keeps account of what it met. */
export class Exporter {
  /** References to other items. */
  readonly needs = new Set<string>();
  /** IDs that the site had no name for. */
  readonly unnamed: { entity: Entity; id: number }[] = [];
  /** Those of them that are surely IDs, and so stay in the item as numbers. */
  readonly dangling: { entity: Entity; id: number }[] = [];
  /** Keys of custom fields that the site had no type for. */
  readonly unknownFields = new Set<string>();
  readonly #notices = new Map<string, Notice>();

  constructor(readonly site: SourceSite) {}

  get notices(): Notice[] {
    return [...this.#notices.values()];
  }

  notice(code: string, message: string): void {
    this.#notices.set(message, { code, message });
  }

  /** An ID that names nothing stays the number that it is. */
  name(entity: Entity, id: number): string | number {
    const name = this.site.nameOf(entity, id);
    if (name === undefined) {
      this.unnamed.push({ entity, id });
      this.dangling.push({ entity, id });
      this.notice('unknown_id', `The ${entity} ID ${id} names nothing that Galley can carry, so it stays as it is.`);
      return id;
    }
    if (entity !== 'user') this.needs.add(name);
    return name;
  }

  /** Where the value of a custom field holds IDs. None if `key` is no field's key. */
  targetsOfField(key: string | null | undefined): IdTarget[] {
    if (!key || !FIELD_KEY.test(key)) return [];
    const type = this.site.fieldType?.(key);
    if (type !== undefined) return fieldTargets(type);
    this.unknownFields.add(key);
    this.notice('unknown_field', `The custom field ${key} has no definition here, so an ID in it is not translated.`);
    return [];
  }

  /** `targets` are the rules for the value that this text is a part of. */
  text(raw: string, targets: IdTarget[] = [], at: ValuePosition = { path: [] }): string {
    if (raw === '') return raw;
    const { spans, leftover } = this.site.finder.find(raw);
    if (leftover) this.#leftOver(leftover);
    const mayHaveIds = this.site.rules.hasEncodings || /\d/.test(raw);
    const ids = mayHaveIds ? [...this.#declaredIds(raw, targets, at), ...this.#ids(raw, spans)] : [];
    const found = [...spans.map((span) => this.#withFile(raw, span)), ...this.#named(raw, ids)];
    return insertTokens(raw, this.#outsideSerialized(raw, found));
  }

  /** Text with only these IDs translated. */
  textWithIds(raw: string, ids: IdMatch[]): string {
    return insertTokens(raw, this.#named(raw, ids));
  }

  /** Text that would break if its length changed. */
  verbatim(raw: string): string {
    const [span] = this.site.finder.find(raw).spans;
    if (span) this.#leftOver(raw.slice(span.start, span.end));
    return escapeTokens(raw);
  }

  #declaredIds(raw: string, targets: IdTarget[], at: ValuePosition): IdMatch[] {
    if (targets.length === 0) return [];
    const json = scanJsonDocument(raw);
    if (json) return idsInJson(raw, json, targets, at.path);
    return declaredIds(raw, 0, targets, at) ?? (at.isDecoded ? idsInParameters(raw, targets) : []);
  }

  #ids(raw: string, addresses: Span[]): IdMatch[] {
    const { rules, entityOfType } = this.site;
    return [
      ...idsInBlocks(raw, this),
      ...idsAfterText(raw, rules.inText),
      ...idsInAnyShortcodes(raw, rules),
      ...idsInMarkup(raw, entityOfType),
      ...idsInLinks(raw, addresses, rules.inQueries),
    ];
  }

  #named(raw: string, ids: IdMatch[]): Span[] {
    return ids.flatMap(({ start, end, to, encoded, ofType }): Span | Span[] => {
      if (encoded) return this.#inEncoded(raw.slice(start, end), encoded).map((span) => shifted(span, start));
      if (to === 'signature') return { start, end, token: { kind: to, spelling: [] } };
      const id = Number(raw.slice(start, end));
      const argument = ofType === undefined || this.#isOfType(to, id, ofType) ? this.name(to, id) : id;
      if (typeof argument === 'number') return [];
      const kind = to === 'user' ? 'user' : to.startsWith('number:') ? 'number' : 'id';
      return { start, end, token: { kind, argument, spelling: [] } };
    });
  }

  #isOfType(entity: Entity, id: number, type: string): boolean {
    const name = this.site.nameOf(entity, id);
    if (name === undefined) this.unnamed.push({ entity, id });
    return name !== undefined && fits(type, this.site.typeOf?.(name) ?? '');
  }

  #inEncoded(raw: string, targets: IdTarget[]): Span[] {
    const [encoding, inner] = [targets[0]?.encoding?.[0], innerTargets(targets)];
    if (encoding === 'base64') {
      const plain = fromBase64(raw.replaceAll('\\/', '/'));
      const argument = plain && this.text(plain, inner, DECODED);
      if (!plain || argument === escapeTokens(plain)) return [];
      return [
        {
          start: 0,
          end: raw.length,
          token: { kind: encoding, argument, spelling: raw.includes('\\/') ? ['json'] : [] },
        },
      ];
    }
    const { text, offsets } = decodeWithOffsets(raw, encoding ?? 'url');
    const spans = this.#named(text, [
      ...this.#declaredIds(text, inner, DECODED),
      ...this.#ids(text, this.site.finder.find(text).spans),
    ]);
    return spans.flatMap((span) => {
      const moved = shifted(span, (offsets[span.start] as number) - span.start);
      return raw.slice(moved.start, moved.end) === text.slice(span.start, span.end) ? moved : [];
    });
  }

  #withFile(raw: string, span: AddressSpan): Span {
    const path = span.token.kind === 'uploads' ? linkedFile(raw, span) : undefined;
    if (path === undefined) return span;
    for (const original of possibleOriginals(path)) {
      const reference = this.site.attachmentAt(original);
      if (reference === undefined) continue;
      this.needs.add(reference);
      return fileSpan(raw, span, original, reference) ?? span;
    }
    // A font's file travels with its face.
    if (path.startsWith('fonts/')) return span;
    this.notice(
      'file_not_in_library',
      `It links to the upload ${path}, which is not in the media library and does not travel.`,
    );
    return span;
  }

  #outsideSerialized(raw: string, spans: Span[]): Span[] {
    if (spans.length === 0 || !/s:\d+:\\*"/.test(raw)) return spans;
    const frozen = new Uint8Array(raw.length);
    for (const { index, 0: string } of raw.matchAll(EMBEDDED_STRING)) frozen.fill(1, index, index + string.length);
    for (const { start, end } of spans) if (frozen[start]) this.#leftOver(raw.slice(start, end));
    return spans.filter(({ start }) => !frozen[start]);
  }

  #leftOver(text: string): void {
    this.notice(
      'not_translated',
      `${JSON.stringify(text)} is specific to this site, in a form that cannot be translated.`,
    );
  }
}

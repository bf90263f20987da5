import { GalleyError } from '@galley/errors';
import { sectionOf } from './domains.ts';
import { Exporter, type SourceSite } from './exporter.ts';
import { Importer, type TargetSite } from './importer.ts';
import type { Item } from './items/codec.ts';
import { parseJson, printJson, validate } from './json-file.ts';
import { pathOf } from './paths.ts';
import type { Section } from './sections.ts';

function sectionFor(reference: string): Section {
  const section = sectionOf(reference);
  if (section) return section;
  const message = `No domain has a place for ${pathOf(reference)}.`;
  throw new GalleyError({
    code: 'unknown_item',
    kind: 'usage',
    message,
    hint: '`galley status` shows the paths of items.',
  });
}

/** A setting's codec goes by the option's name. */
const typeOf = (section: Section, reference: string): string =>
  section.options?.get(reference.slice(section.folder.length + 1)) ?? section.type;

/** The canonical text of an item. */
export function printItem(reference: string, item: Item): string {
  return printJson(pathOf(reference), sectionFor(reference).codec.tidy(item));
}

/** Reads an item's file and checks it against its schema. */
export function parseItem(reference: string, bytes: Uint8Array): Item {
  const path = pathOf(reference);
  return validate(path, sectionFor(reference).codec, parseJson(path, bytes));
}

export function exportItem(reference: string, rows: unknown, site: SourceSite): { item: Item; exporter: Exporter } {
  const section = sectionFor(reference);
  const exporter = new Exporter(site);
  const item = naming(reference, () => section.codec.export(rows, exporter, typeOf(section, reference)));
  return { item, exporter };
}

export function importItem(reference: string, item: Item, site: TargetSite): { rows: unknown; importer: Importer } {
  const section = sectionFor(reference);
  const importer = new Importer(site);
  const rows = naming(reference, () => section.codec.import(item, importer, typeOf(section, reference)));
  return { rows, importer };
}

const NOWHERE: TargetSite = {
  addresses: { home: '', uploads: '', content: '', includes: '', admin: '' },
  idOf: () => undefined,
  fileOf: () => undefined,
  taxonomies: [],
};

/** Everything that an item refers to. Throws if a token or a value in it is malformed. */
export function referencesIn(reference: string, item: Item): Set<string> {
  return importItem(reference, item, { ...NOWHERE, taxonomies: Object.keys(item.terms ?? {}) }).importer.needs;
}

function naming<T>(reference: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error;
    throw new GalleyError({ ...error.toJSON(), message: `${pathOf(reference)}: ${error.message}` });
  }
}

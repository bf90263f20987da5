import { GalleyError, guidance } from '@galley/errors';
import { sectionOf } from './domains.ts';
import { Exporter, type SourceSite } from './exporter.ts';
import { Importer, type TargetSite } from './importer.ts';
import type { Item } from './items/codec.ts';
import { parseJson, printJson, schemaError, validate } from './json-file.ts';
import { LocalValues } from './local/local-values.ts';
import { pathOf } from './paths.ts';
import { type Section, typeOf } from './sections.ts';
import { gather, mayBeSpread, spread } from './spread/spread.ts';
import { mapValues, SpreadFault } from './spread/walk.ts';

const BUILT_IN_LOCAL = new LocalValues({});

export interface SiteValues {
  /** What stays on the site. Without it, the built-in rules hold. */
  local?: LocalValues;
  /** The item as Git has it, whose initial values an export keeps. */
  committed?(reference: string): Item | undefined;
}

function sectionFor(reference: string): Section {
  const section = sectionOf(reference);
  if (section) return section;
  const message = `No domain has a place for ${pathOf(reference)}.`;
  throw new GalleyError({
    code: 'unknown_item',
    kind: 'usage',
    message,
    hint: guidance({ advice: "The site's page lists its items.", hint: '`galley status` shows the paths of items.' }),
  });
}

/** The canonical text of an item. */
export function printItem(reference: string, item: Item): string {
  const { codec } = sectionFor(reference);
  const [path, tidy] = [pathOf(reference), codec.tidy(item)];
  const flat = printJson(path, tidy);
  const spreadOut = mapValues(codec.schema, tidy, spread);
  try {
    return spreadOut === tidy ? flat : printJson(path, spreadOut);
  } catch (error) {
    // The indentation would take it past a limit.
    if (error instanceof GalleyError) return flat;
    throw error;
  }
}

/** An item with each text on one line, however long. Galley 0.1.0 wrote this, and it is the form to search in. */
export function printFlatItem(reference: string, item: Item): string {
  return printJson(pathOf(reference), sectionFor(reference).codec.tidy(item));
}

/** Reads an item's file and checks it against its schema. */
export function parseItem(reference: string, bytes: Uint8Array): Item {
  const [path, { codec }] = [pathOf(reference), sectionFor(reference)];
  try {
    return validate(path, codec, mapValues(codec.schema, parseJson(path, bytes), gather), bytes);
  } catch (error) {
    if (!(error instanceof SpreadFault)) throw error;
    throw schemaError(path, codec, bytes, error.path, `${error.path.join('.')} ${error.message}`);
  }
}

/** Reads what Galley has just printed. It checks nothing, since a site may hold what no file should. */
export function parsePrintedItem(reference: string, text: string): Item {
  const file = JSON.parse(text);
  return mayBeSpread(text) ? (mapValues(sectionFor(reference).codec.schema, file, gather) as Item) : file;
}

/** `whole` is the item with the values that stay on the site, and must not be stored. */
export function exportItem(
  reference: string,
  rows: unknown,
  site: SourceSite & SiteValues,
): { item: Item; whole: Item; exporter: Exporter } {
  const section = sectionFor(reference);
  const exporter = new Exporter(site);
  const whole = naming(reference, () => section.codec.export(rows, exporter, typeOf(section, reference)));
  const local = site.local ?? BUILT_IN_LOCAL;
  const item = local.withInitialOf(reference, local.withhold(reference, whole, exporter), site.committed);
  // What only the values that stay behind refer to is not needed elsewhere.
  if (item !== whole && exporter.needs.size > 0) {
    const needed = referencesIn(reference, item);
    for (const need of exporter.needs) if (!needed.has(need)) exporter.needs.delete(need);
  }
  return { item, whole, exporter };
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

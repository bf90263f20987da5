import { sectionOf } from '../domains.ts';
import { Exporter, type SourceSite } from '../exporter.ts';
import { Importer, type TargetSite } from '../importer.ts';
import type { Item } from '../items/codec.ts';
import { type Section, typeOf } from '../sections.ts';

/**
 * The IDs that a rule covers and that an item has as plain numbers, since they named nothing where it was committed.
 * With every token made zero, they are all that an export still finds.
 */
export function danglingIdsIn(reference: string, item: Item, site: SourceSite & TargetSite): Exporter['dangling'] {
  const section = sectionOf(reference) as Section;
  const type = typeOf(section, reference);
  const nothing = () => undefined;
  const { addresses, taxonomies, finder, rules, entityOfType, carries, fieldType = nothing } = site;
  const rows = section.codec.import(
    item,
    new Importer({ addresses, taxonomies, idOf: nothing, fileOf: nothing }),
    type,
  );
  const exporter = new Exporter({
    finder,
    rules,
    entityOfType,
    carries,
    fieldType,
    nameOf: nothing,
    attachmentAt: nothing,
  });
  section.codec.export(rows, exporter, type);
  return exporter.dangling.filter(({ id }) => id > 0);
}

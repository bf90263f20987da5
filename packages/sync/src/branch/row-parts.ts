import { type Item, type Profiles, sectionOf } from '@galley/content';

/** The reference of the row that a table's row is a part of, as a field is of its form. */
export function ownerOfRow(profiles: Profiles, reference: string, item: () => Item | undefined): string | undefined {
  const section = sectionOf(reference);
  const column = section?.kind === 'table' ? profiles.tables.get(section.type)?.table.belongsTo?.column : undefined;
  const cell = column && (item()?.columns as Item | undefined)?.[column];
  return /^\{\{@id:([^{}|]+)\}\}$/.exec(String(cell))?.[1];
}

/** Whether the rows of a table have parts in other tables. */
export function hasParts(profiles: Profiles, reference: string): boolean {
  const section = sectionOf(reference);
  return (
    section?.kind === 'table' &&
    [...profiles.tables.values()].some(({ table }) => table.belongsTo?.table === section.type)
  );
}

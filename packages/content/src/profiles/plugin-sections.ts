import { namedCodec } from '../items/setting.ts';
import { termCodec } from '../items/term.ts';
import { namedSection, optionSection, type Section, tableSection, translationSection } from '../sections.ts';
import { builtInProfiles } from './built-in.ts';
import type { Profile } from './profile.ts';

/** A path says which section it is in, with or without its profile. Each section is one object, and is compared as such. */
const sections = new Map<string, Section>();

function once(folder: string, make: (folder: string) => Section): Section {
  const section = sections.get(folder) ?? make(folder);
  sections.set(folder, section);
  return section;
}

const STORES = {
  row: (folder: string, type: string) => namedSection(folder, 'row', type, namedCodec, 'name'),
  language: (folder: string, type: string) => namedSection(folder, 'language', type, termCodec, 'slug'),
  translations: translationSection,
};

export const tableSectionOf = (plugin: string, table: string): Section =>
  once(`plugins/${plugin}/tables/${table}`, (folder) => tableSection(folder, table));

/** An inner folder comes before the folder that holds it. */
export function sectionsOf({ id, stores = [], tables = [] }: Pick<Profile, 'id' | 'stores' | 'tables'>): Section[] {
  const builtInOptions = builtInProfiles.find((profile) => profile.id === id)?.options ?? [];
  return [
    ...stores.map(({ folder, kind, type }) => once(`plugins/${id}/${folder}`, (whole) => STORES[kind](whole, type))),
    ...new Set(tables.map(({ name }) => tableSectionOf(id, name))),
    once(`plugins/${id}`, (folder) => optionSection(folder, builtInOptions)),
  ];
}

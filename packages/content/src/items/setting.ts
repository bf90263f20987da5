import { z } from 'zod';
import { exportColumn, importColumn } from '../php/column.ts';
import { type Codec, link, value } from './codec.ts';

export interface OptionRows {
  value: string | null;
}

const setting = z.strictObject({ value: value.describe("The option's value, or null where it is not set.") });

/** `type` is the option's name. */
export const settingCodec: Codec<OptionRows, z.infer<typeof setting>> = {
  name: 'setting',
  schema: setting,
  tidy: ({ value }) => ({ value }),
  export: (rows, exporter, name) => ({
    value: exportColumn(rows.value, exporter, exporter.site.rules.at('option', name)),
  }),
  import: (item, importer) => ({ value: importColumn(item.value, importer) }),
};

export interface LocationRows {
  location: string;
  menu: number;
}

const location = z.strictObject({
  location: z.string().min(1).max(190).describe("The theme's name for the place."),
  menu: link,
});

export const locationCodec: Codec<LocationRows, z.infer<typeof location>> = {
  name: 'menu-location',
  schema: location,
  tidy: ({ location, menu }) => ({ location, menu }),
  export: ({ location, menu }, exporter) => ({ location, menu: exporter.name('term', menu) }),
  import: ({ location, menu }, importer) => ({ location, menu: importer.id(menu) }),
};

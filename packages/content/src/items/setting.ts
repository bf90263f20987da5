import { z } from 'zod';
import { exportColumn, exportSerialized, importColumn, importSerialized } from '../php/column.ts';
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

export interface NamedRows extends OptionRows {
  name: string;
  /** The option that has its name after an underscore, where a custom field keeps its key. */
  field?: string | null | undefined;
}

const named = z.strictObject({ name: z.string().min(1).max(191), value });

/** An option of a plugin, or a row of a plugin's table, which may come and go. */
export const namedCodec: Codec<NamedRows, z.infer<typeof named>> = {
  name: 'named-value',
  schema: named,
  tidy: ({ name, value }) => ({ name, value }),
  export({ name, value, field }, exporter) {
    const targets = [...exporter.site.rules.at('option', name), ...exporter.targetsOfField(field)];
    return { name, value: exportColumn(value, exporter, targets) };
  },
  import: ({ name, value }, importer) => ({ name, value: importColumn(value, importer) }),
};

export interface ThemeModRows {
  theme: string;
  name: string;
  /** Serialized. */
  value: string;
}

const themeMod = z.strictObject({ theme: z.string().min(1), ...named.shape });

export const themeModCodec: Codec<ThemeModRows, z.infer<typeof themeMod>> = {
  name: 'theme-mod',
  schema: themeMod,
  tidy: ({ theme, name, value }) => ({ theme, name, value }),
  export: ({ theme, name, value }, exporter) => ({
    theme,
    name,
    value: exportSerialized(value, exporter, exporter.site.rules.at('themeMod', name)),
  }),
  import: ({ theme, name, value }, importer) => ({ theme, name, value: importSerialized(value, importer) }),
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

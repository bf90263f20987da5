import { z } from 'zod';
import { exportSerialized, importSerialized } from '../php/column.ts';
import { type Codec, value } from './codec.ts';

export interface SidebarRows {
  sidebar: string;
  /** `settings` is serialized, and null for a widget that cannot have several instances. */
  widgets: { type: string; settings: string | null }[];
}

const schema = z.strictObject({
  sidebar: z.string().min(1).max(190).describe("The theme's name for the widget area."),
  widgets: z
    .array(z.strictObject({ type: z.string().min(1).max(180), settings: value }))
    .min(1)
    .describe('In order. Each site numbers them itself.'),
});
export type Sidebar = z.infer<typeof schema>;

export const sidebarCodec: Codec<SidebarRows, Sidebar> = {
  name: 'sidebar',
  schema,
  tidy: ({ sidebar, widgets }) => ({ sidebar, widgets: widgets.map(({ type, settings }) => ({ type, settings })) }),

  export: ({ sidebar, widgets }, exporter) => ({
    sidebar,
    widgets: widgets.map(({ type, settings }) => ({
      type,
      settings: settings === null ? null : exportSerialized(settings, exporter, exporter.site.rules.at('widget', type)),
    })),
  }),

  import: ({ sidebar, widgets }, importer) => ({
    sidebar,
    widgets: widgets.map(({ type, settings }) => ({
      type,
      settings: settings === null ? null : importSerialized(settings, importer),
    })),
  }),
};

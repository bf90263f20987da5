import type { Domain } from '@galley/content';

/** A label that can stand alone, since a plugin and WordPress may each have "Theme settings". */
export function labelOf({ label, plugin }: Domain): string {
  const name = label.replace(/^./, (first) => first.toUpperCase());
  return plugin && !name.includes(plugin.label) ? `${plugin.label}: ${name}` : name;
}

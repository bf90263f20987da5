import { humanize } from '../items/field-names.ts';

/** One value among an element's fields, however deep. */
export interface Setting {
  /** For people: "title color". The entries of a list share one. */
  name: string;
  value: string;
  /** Text that visitors read, or the picture, page or form that it shows. Anything else is styling. */
  role: 'wording' | 'subject' | 'style';
}

// No builder marks its texts, and add-ons bring thousands of widgets, so the names of fields have to tell.
const WORDING =
  /(?:title|heading|headline|text|editor|content|paragraph|label|caption|description|desc|quote|html|author|name|number|price)$/;
const SWITCH = /\b(?:align|justify|show|hide|use|display|enable|class|font|animation|admin|color)\b/;
const SUBJECT = /\b(?:images?|photo|src|url|link|ids?|icon|video|menu)$/;
const FLAG = /^(?:on|off|yes|no|true|false|none|default)$/;
/** Keys that only hold other fields, or give a value's type. */
const WRAPPER = /^(?:settings|value|\d+)$/;

/** The keys that lead to a value, as words. */
export const settingName = (path: string[]): string =>
  humanize(path.filter((key) => !WRAPPER.test(key)).join(' ')).toLowerCase();

export function settingsIn(fields: unknown, ignored: string[]): Setting[] {
  const settings: Setting[] = [];
  const visit = (value: unknown, path: string[]): void => {
    if (value === null || value === '' || path.at(-1)?.startsWith('$') || ignored.includes(path.join('.'))) return;
    if (typeof value === 'object') {
      for (const [key, inner] of Object.entries(value as object)) visit(inner, [...path, key]);
      return;
    }
    const name = settingName(path);
    // At the top of a node, "name" is its type.
    const tells = typeof value === 'string' && !FLAG.test(value) && !SWITCH.test(name) && path.join() !== 'name';
    const role = tells && WORDING.test(name) ? 'wording' : tells && SUBJECT.test(name) ? 'subject' : 'style';
    settings.push({ name, value: String(value), role });
  };
  visit(fields, []);
  return settings;
}

import { type Elements, mergeList } from '../values/list.ts';
import { mergeValue } from '../values/php-value.ts';
import { mapVersions, type Sides, sideWithAllChanges } from '../versions.ts';
import { type FieldMerge, mergeField } from './fields.ts';

export interface Widget {
  type: string;
  settings: unknown;
}

export const widgetElements: Elements<Widget> = {
  print: (widget) => JSON.stringify(widget),
  typeOf: ({ type }) => type,
  show: (widget) => widget,
  read: (value) => value as Widget,
  merge(versions, scope) {
    const settings = mapVersions(versions, (widget) => widget?.settings);
    return { type: versions.ours.type, settings: mergeValue(settings, scope) ?? null };
  },
};

export const mergeWidgets: FieldMerge = (versions, scope) => {
  const side = sideWithAllChanges(versions);
  if (side) return versions[side];
  const known = scope.conflicts.length;
  const widgets = mergeList(versions as Sides<Widget[]>, scope, widgetElements);
  // The format has no empty widget area.
  return widgets.length > 0 || scope.conflicts.length > known ? widgets : mergeField(versions, scope);
};

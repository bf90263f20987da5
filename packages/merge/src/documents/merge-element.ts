import { type Conflict, type Resolution, Scope } from '../conflict.ts';
import { asMap } from '../values/keyed.ts';
import { isRecord, type Sides } from '../versions.ts';
import type { Adapter, Element } from './adapter.ts';
import { settingName } from './settings.ts';

/**
 * Merges an element that both sides edited, apart from its children. All that clashes in it makes one conflict, since
 * fields such as a picture's ID and its address belong together. Either choice keeps the edits that do not clash.
 */
export function mergeElement(versions: Sides<Element>, scope: Scope, adapter: Adapter): Element {
  const trial = Scope.root('', scope.hasBase);
  const own = adapter.mergeOwn(versions, trial);
  if (trial.conflicts.length === 0) return { ...versions.ours, own };

  const resolutions = decideTogether(trial.conflicts, scope);
  const settled = adapter.mergeOwn(versions, Scope.root(scope.label, scope.hasBase, resolutions));
  return { ...(settled === versions.theirs.own ? versions.theirs : versions.ours), own: settled };
}

function decideTogether(clashes: Conflict[], scope: Scope): Map<string, Resolution> {
  const names = [...new Set(clashes.map(({ label }) => settingName(label.split(' › '))))].filter(Boolean);
  const label = names.length > 0 ? `${scope.label} › ${names.slice(0, 3).join(', ')}` : scope.label;
  if (clashes.length === 1) {
    const { place, ...clash } = clashes[0] as Conflict;
    return new Map([[place, scope.decide({ ...clash, label })]]);
  }
  const valuesIn = (version: 'base' | 'ours' | 'theirs') =>
    Object.fromEntries(
      clashes.flatMap((clash) => (clash[version] === undefined ? [] : [[clash.place, clash[version]]])),
    );
  const resolution = scope.decide({
    kind: 'field',
    label,
    base: valuesIn('base'),
    ours: valuesIn('ours'),
    theirs: valuesIn('theirs'),
  });
  if (resolution.take !== 'value') return new Map(clashes.map(({ place }) => [place, resolution]));
  const values = asMap(resolution.value);
  const places = clashes.map(({ place }) => place);
  if (!isRecord(resolution.value) || [...values.keys()].some((place) => !places.includes(place)))
    throw scope.invalid(`the value must be an object with ${places.join(', ')}`);
  return new Map(places.map((place) => [place, { take: 'value', value: values.get(place) }]));
}

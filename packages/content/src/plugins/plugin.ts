import type { Spot } from '../project-file.ts';
import type { Entity, Place, ReferenceRule } from '../references/rules.ts';
import type { Section } from '../sections.ts';

/** What Galley knows of one plugin. Its references, and what it keeps to each site, count on every site. */
export interface Plugin {
  id: string;
  label: string;
  /** Any of `constant:NAME`, `table:NAME`, `postType:NAME` and `taxonomy:NAME` shows that a site has it. */
  signs: string[];
  /** Labels by name. They are filed as any other custom type is, and a site that lacks one skips it. */
  postTypes?: Record<string, string>;
  taxonomies?: Record<string, string>;
  /** Post types and taxonomies that are never domains where the plugin runs. */
  hides?: string[];
  /** What it keeps elsewhere. This is the domain `plugin_ID`, and the sections' folders lie in `plugins/ID`. */
  domain?: { label: string; sections: Section[]; overlay?: Overlay };
  references?: ReferenceRule[];
  local?: Spot[];
  /** Meta keys that each site works out or counts for itself, by post type; `*` is for all. */
  liveMeta?: Record<string, string[]>;
  /** References of terms that each site gives to its posts for itself. */
  liveTerms?: string[];
}

/** A field that the plugin's domain adds to the items of other domains. */
export type Overlay = 'language' | 'folder';
export const OVERLAYS: readonly Overlay[] = ['language', 'folder'];

/** One rule for each name and each path. Both are lists with spaces between. */
export const idsAt = (place: Place, names: string, paths: string, to: Entity): ReferenceRule[] =>
  names.split(' ').flatMap((name) => paths.split(' ').map((path) => ({ [place]: name, path, to })));

export const localIn = (option: string, paths: string): Spot[] => paths.split(' ').map((path) => ({ option, path }));

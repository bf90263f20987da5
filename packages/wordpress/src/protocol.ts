export const PROTOCOL = 1;

export interface Credentials {
  /** The site's address, with no final slash. */
  url: string;
  user: string;
  password: string;
}

export interface ObjectType {
  name: string;
  label: string;
  builtIn: boolean;
  /** Zero unless counts were asked for. */
  count: number;
}

export interface SiteInfo {
  bridgeVersion: string;
  wordpressVersion: string;
  name: string;
  addresses: { home: string; uploads: string; content: string; includes: string; admin: string };
  theme: string;
  postTypes: ObjectType[];
  taxonomies: ObjectType[];
  /** Those of the signs that were asked about which hold. */
  signs: string[];
  /** The active theme's widget areas. */
  sidebars: string[];
  /** Whom Galley signs in as. */
  login: string;
  /** What the site lets a repository do beyond content: `php`, and `option:PATTERN`. */
  allowances: string[];
  /** Zero unless counts were asked for. */
  commentCount: number;
  fileExtensions: string[];
  /** Zero for no limit. */
  maxBodyBytes: number;
  storesEmoji: boolean;
  authorizationDropped: boolean;
}

/** What shapes the rows and the fingerprints of objects. */
export interface View {
  /** Patterns of the meta keys to leave alone, by post type or taxonomy; `*` is for all. */
  ignoreMeta: Record<string, string[]>;
  /** The domains that add a field to posts and terms. */
  overlays: string[];
}

export interface Collection {
  kind: string;
  type: string;
  /** Names or patterns of options; for comments and translations, the types that they may belong to. */
  names?: string[] | undefined;
}

export interface ListedObject {
  id: string;
  fingerprint: string;
  /** For an attachment, the path of its file; for a setting, its name. */
  slug: string;
  title?: string;
  date?: string;
  parent?: number;
  theme?: string;
  marked?: boolean;
  language?: string;
  owner?: [entity: 'post' | 'term', id: number];
}

/** What the bridge adds to an object's rows. */
export interface ReadNotes {
  /** Meta keys that were left out because they hold PHP objects. */
  withheld?: string[];
  /** Why there are no rows. */
  unreadable?: string;
}

export interface IndexRow<State> {
  key: string;
  /** Empty once the object is gone for good. */
  id: string;
  fingerprint: string;
  state: State;
}

export interface IndexUpdate<State> extends IndexRow<State> {
  kind: string;
  /** Text to keep with the row. Undefined keeps what is there. */
  base: string | undefined;
}

export interface Write<State> {
  action: 'put' | 'remove' | 'reserve';
  key: string;
  kind: string;
  type: string;
  id: string | null;
  /** The fingerprint that the object must still have, or null if it must not exist. */
  expect: string | null;
  state: State;
  rows?: unknown;
}

export type WriteOutcome =
  | { status: 'written'; id: string; fingerprint: string | null; rows: unknown }
  | { status: 'changed'; id: string | null; fingerprint: string | null; rows: unknown }
  | { status: 'failed'; message: string };

export interface LookUp {
  posts: [id: number, type: string][];
  terms: [id: number, taxonomy: string][];
  users: [id: number, login: string][];
  fields: [key: string, type: string | null][];
}

export interface Survey {
  options: [name: string, bytes: number][];
  ofWordPress: string[];
  /** The active ones, and the theme. */
  plugins: { name: string; slugs: string[] }[];
}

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
  /** Whether visitors can see its objects. */
  public?: boolean;
  /** For a taxonomy, the post types that it is for. */
  objectTypes?: string[];
}

/** What a bridge can do that the first one could not. Fields and routes that belong to one are absent without it. */
export type Feature =
  | 'editors'
  | 'hidden-types'
  | 'counters'
  | 'mentions'
  | 'check'
  | 'identity'
  | 'earlier-files'
  | 'signatures'
  | 'profiles'
  | 'plugins'
  | 'requests';

/** The site whose database this one's was copied from. */
export interface Origin {
  /** Its name in Galley. */
  name: string;
  home: string;
  /** Seconds since the copy was noticed. */
  age: number;
  /** Whether Galley has claimed the copy since. */
  claimed: boolean;
  /** Whether people may have worked on the copy before the bridge noticed it. */
  late: boolean;
}

/** Tells a site who it is, and what to take note of if it is ever copied. */
export interface Claim {
  name: string;
  /** Stands for the rest, so that an unchanged claim need not be sent. */
  digest: string;
  collections: (Collection & { onlyIndexed?: boolean })[];
  /** That it is the same site at a new address, and no copy. */
  moved: boolean;
}

/** What the origin had not committed when it was copied: an object as it was then, or the key of one that was gone. */
export interface Inherited {
  key: string | null;
  kind?: string;
  type?: string;
  object?: ListedObject;
  rows?: unknown;
}

export interface ActivePlugin {
  /** Its folder. */
  slug: string;
  name: string;
  version: string;
  textDomain: string;
  /** The commonest first words of its functions and classes. */
  prefixes: string[];
  /** What it has registered. Of blocks, the namespaces. */
  postTypes: string[];
  taxonomies: string[];
  blocks: string[];
  shortcodes: string[];
}

/** A site's plugins, and the names of those places beyond WordPress's own that hold something. */
export interface PluginData {
  active: ActivePlugin[];
  /** Without the site's prefix. */
  tables: string[];
  /** Of many that start alike, only the first. */
  options: string[];
  postTypes: string[];
  taxonomies: string[];
}

export interface SiteInfo {
  /** Only if it was asked for. */
  plugins?: PluginData;
  features?: Feature[];
  /** The IDs of the built-in profiles that the bridge came with. */
  profiles?: string[];
  /** Meta keys that visits were seen to change. */
  countedMeta?: string[];
  /** The templates and parts that the theme has as files, each as its post type and its slug. */
  themeTemplates?: string[];
  identity?: { digest: string | null; origin: Origin | null };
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
  /** What the site lets a repository do beyond content: `php`, `option:PATTERN` and `table:PATTERN`. */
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
  /** The enabled domains of plugins. */
  plugins?: string[];
  /** The shapes of plugins' tables, as their profiles give them. The site decides which of them it allows. */
  tables?: { name: string }[];
  /** What the branch's profiles want cleared after a write. */
  caches?: Record<string, string[] | undefined>;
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
  /** That an attachment's file should be under uploads/, and is not. */
  missing?: boolean;
  /** If the file is missing and `slug` is a scaled or rotated copy's, the path that was uploaded. */
  original?: string;
  language?: string;
  /** What a plugin calls it, beside its ID. */
  publicId?: string;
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

/** Why the site would refuse a write. */
export interface Refusal {
  code: string;
  message: string;
}

export interface LookUp {
  posts: [id: number, type: string][];
  terms: [id: number, taxonomy: string][];
  users: [id: number, login: string][];
  fields: [key: string, type: string | null][];
  /** With `describe`, from a bridge that can: the titles of those posts and terms, and the names of plugins' tables. */
  titles?: Record<'posts' | 'terms', [id: number, title: string][]>;
  tables?: string[];
}

export interface Survey {
  options: [name: string, bytes: number][];
  ofWordPress: string[];
  /** The active ones, and the theme. */
  plugins: { name: string; slugs: string[] }[];
  /** Those of plugins, without the site's prefix. The first bridge tells neither these nor the shortcodes. */
  tables?: [name: string, rows: number][];
  /** The registered ones. */
  shortcodes?: string[];
}

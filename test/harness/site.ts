export interface TestSite {
  name: string;
  url: string;
  user: string;
  /** An application password of `user`. */
  password: string;
  /** Signs `user`, or `editor`, in to wp-admin. */
  adminPassword: string;
  /** Where wp-content is on this machine. */
  contentDir: string;
  /**
   * Runs PHP statements inside WordPress as the administrator, and resolves to the JSON of what they return.
   * `$wpdb`, `$input`, wp-admin's functions and those of php/content/ are in scope.
   */
  php<T = unknown>(code: string, input?: unknown): Promise<T>;
  /** Adds or replaces a must-use plugin, or removes it when `source` is undefined. */
  muPlugin(name: string, source: string | undefined): Promise<void>;
  installPlugin(zip: Uint8Array): Promise<void>;
  /** What WordPress tried to send, as `mail TO SUBJECT` and `http METHOD URL`. None of it left the site. */
  outgoing(): Promise<string[]>;
}

export interface SiteOptions {
  /**
   * New posts count from here, terms from 100,000 higher, term taxonomies from 200,000 and users from 300,000.
   * Without it, two sites hand out the same IDs.
   */
  firstId?: number;
  /** `/%postname%/` by default. An empty string means plain links, and so `?rest_route=`. */
  permalinks?: string;
  tablePrefix?: string;
  /** The character set of the tables, `utf8mb4` by default. SQLite has no other. */
  charset?: string;
}

export interface TestHost {
  site(name: string, options?: SiteOptions): Promise<TestSite>;
  stop(): Promise<void>;
}

import { builtInOptions, fitsAny, type Project } from '@galley/content';
import type { Survey } from '@galley/wordpress';

/** WordPress's own, beside those that it installs. */
const OF_WORDPRESS = [
  ...['widget_*', 'sidebars_widgets', 'theme_*', '*user_roles', '*_children', 'cron', 'nav_menu_options', 'fresh_site'],
  ...['recently_*', 'recovery_*', 'can_compress_scripts', 'current_theme', 'db_upgraded', 'finished_*', 'user_count'],
  ...[
    'auto_*update*',
    'https_*',
    'new_admin_email',
    'adminhash',
    'using_application_passwords',
    'customize_*',
    'wp_calendar_*',
  ],
  ...[
    '*_salt',
    'auth_key',
    'secure_auth_key',
    'logged_in_key',
    'nonce_key',
    'initial_db_version',
    'galley_*',
    'pushpull_*',
  ],
];

/** Names of what a plugin keeps about its own running. */
const NOISE =
  /(^|[_-])(versions?|db|cached?|cron|logs?|notices?|dismiss(ed)?|nonce|session|lock|queue|timestamp|time|last|installed|install_date|activat(ed|ion)|migrat\w*|upgrade\w*|redirect|count|stats|licen[cs]e|secret|token|tracking|telemetry|flush\w*|schema)([_-]|$)|^_?(action_scheduler|schema-)/i;

export const plain = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, '');
export const firstWord = (name: string): string => /[a-z0-9]+/i.exec(name)?.[0] ?? name;

/** Plugins start their options with their slug, its first word or its initials. */
export function likeness(option: string, { name, slugs }: Survey['plugins'][number]): number {
  const word = firstWord(option).toLowerCase();
  return Math.max(
    ...[...slugs, name].map((slug) => {
      const words = slug.toLowerCase().split(/[^a-z0-9]+/);
      if (plain(slug) && plain(option).startsWith(plain(slug))) return 3;
      if (word.length > 2 && plain(slug).startsWith(word)) return 2;
      return words.length > 1 && words.map((each) => each[0]).join('') === word ? 1 : 0;
    }),
  );
}

/** Tests for an option that no domain or rule manages, and that is neither WordPress's nor housekeeping. */
export function isUnmanagedSetting(project: Project, ofWordPress: string[] = []): (name: string) => boolean {
  const known = [
    ...ofWordPress,
    ...OF_WORDPRESS,
    ...builtInOptions,
    ...(project.options ?? []),
    ...(project.profiles ?? []).flatMap(({ options = [] }) => options),
  ];
  return (name) => !fitsAny(known, name) && !NOISE.test(name);
}

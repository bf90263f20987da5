import { builtInOptions, fitsAny, groupBy, type Project } from '@galley/content';
import type { Survey } from '@galley/wordpress';
import { z } from 'zod';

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

export const optionGroup = z.object({
  plugin: z.string().describe('An active plugin or the theme, or else the start that the names share.'),
  options: z.array(z.object({ name: z.string(), bytes: z.int() })),
  rule: z.object({ options: z.array(z.string()) }).describe('What to add to galley.json.'),
});

const plain = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, '');
const firstWord = (name: string): string => /[a-z0-9]+/i.exec(name)?.[0] ?? name;

/** Plugins start their options with their slug, its first word or its initials. */
function likeness(option: string, { name, slugs }: Survey['plugins'][number]): number {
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

export function unmanagedOptions(survey: Survey, project: Project): z.infer<typeof optionGroup>[] {
  const known = [
    ...survey.ofWordPress,
    ...OF_WORDPRESS,
    ...builtInOptions,
    ...(project.options ?? []),
    ...(project.profiles ?? []).flatMap(({ options = [] }) => options),
  ];
  const options = survey.options.filter(([name]) => !fitsAny(known, name) && !NOISE.test(name));
  const ownerOf = ([name]: (typeof options)[number]) => {
    const [best] = survey.plugins.toSorted((a, b) => likeness(name, b) - likeness(name, a));
    return best && likeness(name, best) > 0 ? best.name : firstWord(name);
  };
  return [...groupBy(options, ownerOf)].map(([plugin, own]) => ({
    plugin,
    options: own.map(([name, bytes]) => ({ name, bytes })),
    rule: { options: own.map(([name]) => name) },
  }));
}

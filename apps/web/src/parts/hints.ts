const INSTALL =
  'Download the bridge under Add a site. In WordPress, upload and activate it under Plugins, Add New, Upload Plugin.';
const NEW_TOKEN = 'Enter a valid access token for the remote. Hosts let tokens expire.';

/** What to do here, for the errors whose own hint names a command. */
const BY_CODE: Record<string, string> = {
  unauthorized: 'Ask an administrator for a token. They make one under Settings, Tokens.',
  bridge_missing: INSTALL,
  wrong_password:
    'Check the user, and approve a new application password in WordPress. The password that you sign in with does not work.',
  site_redirects: 'If that is the site’s address, enter it. Galley sends no password after a redirect.',
  password_needed: 'Enter the application password again.',
  site_exists: 'Choose another name, or change that site under Settings, Sites.',
  site_mode: 'Change the direction in the site’s settings to allow it.',
  unknown_site: 'The overview lists the sites.',
  unknown_operation: 'Activity lists what is on record.',
  plain_http: 'Use an address that starts with https://, or allow plain HTTP on a network that you trust.',
  missing_type: 'Activate the plugin or theme that has it, or untick that content in the site’s settings.',
  plan_changed: 'Somebody edited the site or the branch meanwhile. Review what is left, and apply the new plan.',
  no_remote: 'Connect one under Settings, Remote.',
  remote_unauthorized: NEW_TOKEN,
  host_unauthorized: NEW_TOKEN,
  push_behind: 'Pull them, then push again.',
  invalid_input: '',
  ambiguous_date: 'Choose the order under Dates.',
  ambiguous_number: 'Choose the decimal sign under Numbers.',
  unclear_encoding: 'Choose one under Encoding, or save the file as UTF-8.',
  unknown_encoding: 'Choose another under Encoding.',
  invalid_encoding: 'Correct that line, or choose another encoding.',
  missing_column: 'Go back, and say which column is the title.',
  bad_rows: 'Correct them, or untick “Import nothing if any row has a fault”.',
  nothing_to_export: 'Choose other content, or another format.',
  no_address: 'Enter one under Address in links.',
  php_not_allowed: 'Allow PHP in the site’s settings if whoever can push may run code there, or untick the item.',
  conflicts: 'Resolve them under Conflicts.',
  merge_in_progress: 'Finish or abort it under Conflicts.',
};

const PHRASES: [RegExp, string][] = [
  [/Run the command again/g, 'Try again'],
  [/run the command again/g, 'try again'],
  [/(leave (?:it|the item) out) with --only/g, '$1 by unticking it'],
  [/choose other items with --only/g, 'tick other items'],
  [/Run `galley bridge .*/g, INSTALL],
  [/Run `galley push --pull-request` to open/g, 'Under To push, open'],
  [
    /^Of (\S+), these are imported only if --only .*/g,
    'Only the content of $1 is imported. Its settings and its design stay behind.',
  ],
  [
    /Then run `galley squash[^`]*`, which folds (.*?) without it, and push/g,
    'Then fold $1, which History also offers, and push',
  ],
  [
    /Run `galley (remote follow|squash)[^`]*` to .*`galley remote keep-local.*/g,
    'Decide what happens to them on the Overview, or under History.',
  ],
  [/give --encoding/g, 'choose another encoding'],
  [/only with --fetch-media/g, 'only if the import settings say so'],
  [/add --media-host (\S+?)\)/g, 'add $1 to the hosts in the import settings)'],
  [/--timezone names another/g, 'The import settings can name another'],
  [/--source NAME keeps it apart/g, 'Another name for the source, in the import settings, keeps it apart'],
];

export const inWords = (text: string): string =>
  PHRASES.reduce((reworded, [phrase, better]) => reworded.replace(phrase, better), text);

/** The service words its hints for the command line. Any other command stays, for whoever runs the service. */
export function hintFor({ code = '', hint = '' }: { code?: string; hint?: string }): string {
  const reworded = inWords(hint);
  return /galley |--\w/.test(reworded) ? (BY_CODE[code] ?? reworded) : reworded;
}

// How many planted faults a proof finds, and how many alarms it raises on sound pages.
// Usage: tsx bench/proof.ts EXPORT.xml [--theme FOLDER] [--plugin FOLDER]… [--keep FOLDER]
// The export becomes staging's content, and is deployed. Every alarm and every miss is printed, to be judged, and
// --keep saves those pages from both sites.
import { cp, readFile, symlink, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { startDebianHost } from '../test/harness/debian-host.ts';
import { TestGalley } from '../test/harness/galley.ts';
import type { TestSite } from '../test/harness/site.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    theme: { type: 'string' },
    keep: { type: 'string' },
    plugin: { type: 'string', multiple: true, default: [] },
  },
});
const [file] = positionals;
if (!file) throw new Error('Name a WXR file.');

const here = (name: string) => join(import.meta.dirname, name);
const PHP = `require '${here('proof-wxr.php')}'; require '${here('proof-work.php')}'; error_reporting(0); set_error_handler(null);`;
const PAGES = 32;

async function setUp(site: TestSite): Promise<void> {
  for (const folder of values.plugin) {
    await symlink(resolve(folder), join(site.contentDir, 'plugins', basename(folder)));
    await site.php(`${PHP} activate_plugin("$input/" . array_key_first(get_plugins("/$input")));`, basename(folder));
  }
  if (values.theme) {
    await cp(values.theme, join(site.contentDir, 'themes', basename(values.theme)), { recursive: true });
    await site.php(`${PHP} switch_theme($input);`, basename(values.theme));
  }
  await site.muPlugin('acme', await readFile(here('proof-plugin.php'), 'utf8'));
  // A shop starts out behind a coming-soon page.
  await site.php(`${PHP} $wpdb->query("UPDATE $wpdb->options SET option_value = 'no' WHERE option_name LIKE '%coming_soon'");
    flush_rewrite_rules();`);
}

const [host, galley] = await Promise.all([startDebianHost(), TestGalley.open()]);
try {
  const [staging, production] = [await host.site('staging'), await host.site('production', { tablePrefix: 'live_' })];
  await Promise.all([staging, production].map(setUp));
  await production.php(`${PHP} make_decoys();`);
  await staging.php(
    `${PHP} load_wxr($input); update_option('acme_is_staging', 1); flush_rewrite_rules();
    foreach (array_slice(shown_posts(), 0, 4) as $post) update_post_meta($post->ID, 'acme_extra', '[acme_noise]');`,
    resolve(file),
  );
  for (const site of [staging, production]) await galley.connect(site);
  await galley.call('commit', { site: 'staging' });
  await galley.call('apply', { site: 'production', force: true });

  await staging.php(`${PHP} work_alone('zebra', 0);`);
  await production.php(`${PHP} work_alone('walrus', 3);`);

  const edits = async () => [
    ...(await galley.differences(staging)).uncommitted,
    ...(await galley.differences(production)).uncommitted,
  ];
  const log = async () =>
    (await readFile(join(production.contentDir, 'planted.log'), 'utf8')).split('\n').map((line) => line.split(' '));
  const slugs = await production.php<string[]>(`${PHP} return array_column(shown_posts(), 'post_name');`);
  const paths = new Map(
    [...(await galley.files())].flatMap(([path, text]) => {
      const slug = /^wordpress\/(pages|posts|custom-post-types)\//.test(path) && JSON.parse(text).slug;
      return slugs.filter((one) => one === slug).length === 1 ? [[slug as string, path]] : [];
    }),
  );
  const pages = slugs
    .flatMap((slug) => (paths.has(slug) ? { slug, path: paths.get(slug) as string } : []))
    .slice(0, PAGES);
  const terms = [...(await galley.files()).keys()].filter((path) =>
    /^wordpress\/(categories|custom-taxonomies\/\w*cat)\//.test(path),
  );
  const prove = async (round: string, only: string[]) => {
    const proof = await galley.call('proof', { from: 'staging', to: 'production', only });
    console.log(
      `${round}: ${proof.checked} pages. ${proof.warnings.map(({ code, count }) => `${code} ${count}`).join(', ')}`,
    );
    return proof;
  };
  const show = async ({ path, url, code, message, cause }: Record<string, unknown>) => {
    console.log(`  ALARM ${path} ${code}: ${message} ${cause}`);
    await keep(String(url));
  };
  const keep = async (url: string) => {
    for (const site of values.keep ? [staging, production] : []) {
      const html = await (await fetch(url.replace(production.url, site.url))).text();
      await writeFile(join(values.keep as string, `${basename(url)}.${site.name}.html`), html);
    }
  };

  const edited = await edits();
  const sound = await prove('Without faults', [
    ...pages.map(({ path }) => path),
    ...terms.slice(0, 2),
    ...terms.slice(-2),
  ]);
  for (const problem of sound.problems) await show(problem);
  console.log(
    '  Edits that the visits made:',
    (await edits()).filter((path) => !edited.includes(path)),
  );

  // Faults go on the pages that show their content and have raised no alarm, with or without a site's own edits.
  const shown = new Set((await log()).map(([slug]) => slug));
  const free = pages.filter(
    ({ slug, path }) => shown.has(slug) && !sound.problems.some((problem) => problem.path === path),
  );
  const extras = Object.entries(await staging.php<Record<string, string>>(`${PHP} return lasting_faults();`));
  const carriers = free.filter(({ path }) => !edited.includes(path)).slice(-extras.length);
  await staging.php(
    `${PHP} foreach (shown_posts() as $post) if (isset($input[$post->post_name])) update_post_meta($post->ID, 'acme_extra', $input[$post->post_name]);`,
    Object.fromEntries(carriers.map(({ slug }, at) => [slug, extras[at]?.[1]])),
  );
  const shipped = (await edits()).filter((path) => /best-decoy-bread|categories\/bread/.test(path));
  await galley.call('commit', { site: 'staging', only: [...carriers.map(({ path }) => path), ...shipped] });
  await galley.call('apply', { site: 'production' });
  const spoilt = free.filter((page) => !carriers.includes(page));
  await production.php(
    `update_option('acme_faults', $input);`,
    Object.fromEntries(spoilt.map(({ slug }, at) => [slug, at])),
  );

  const faulty = await prove(
    'With faults',
    free.map(({ path }) => path),
  );
  const planted = new Map([
    ...carriers.map(({ path }, at) => [path, extras[at]?.[0]] as const),
    ...(await log()).flatMap(([slug = '', fault]) =>
      fault && fault !== 'shown' ? [[paths.get(slug), fault] as const] : [],
    ),
  ]);
  let found = 0;
  for (const [path, fault] of planted) {
    const own = faulty.problems
      .filter((problem) => problem.path === path)
      .map(({ code, rule }) => code + (rule ? '+rule' : ''));
    console.log(`  ${own.length > 0 ? 'found' : 'MISSED'} ${fault} ${path} ${own}`);
    if (own.length > 0) found++;
    else await keep(faulty.pages.find((page) => page.path === path)?.url ?? production.url);
  }
  // A link to a page that was made to fail is dead indeed.
  const isKnown = (message: string) =>
    message.endsWith('is dead: HTTP 500.') || sound.problems.some((problem) => problem.message === message);
  for (const problem of faulty.problems)
    if (!planted.has(problem.path) && !isKnown(problem.message)) await show(problem);
  console.log(
    `${basename(file)}: found ${found} of ${planted.size} faults; ${sound.problems.length} alarms on ${sound.checked} pages.`,
  );
} finally {
  await Promise.all([galley.close(), host.stop()]);
}

import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pluginArchive } from '@galley/sync';
import type { TestHost, TestSite } from '../../harness/site.ts';

const PLUGIN = `
  // No code changes while the seeds run, and core's own patterns cost time on every request.
  ini_set('opcache.revalidate_freq', '3600');
  remove_action('init', '_register_core_block_patterns_and_categories');
  remove_action('init', '_register_theme_block_patterns');
  add_action('template_redirect', function () {
    $id = is_singular() ? get_queried_object_id() : 0;
    $id && update_post_meta($id, 'seen', (int) get_post_meta($id, 'seen', true) + 1);
  });
  // The file counts down the posts that are written, and then names the one that is refused.
  $refuse = function ($post) {
    $file = WP_CONTENT_DIR . '/refused';
    if (!is_file($file) || $post['post_type'] === 'revision' || !str_starts_with($post['post_excerpt'], 'name')) return $post;
    $left = file_get_contents($file);
    if (is_numeric($left)) file_put_contents($file, $left = $left > 0 ? $left - 1 : $post['post_excerpt']);
    if ($left === $post['post_excerpt']) throw new RuntimeException("A plugin refuses $left.");
    return $post;
  };
  add_filter('wp_insert_post_data', $refuse);
  add_filter('wp_insert_attachment_data', $refuse);`;

const COPY_TABLES = String.raw`
  $run = function ($sql) use ($wpdb) { if ($wpdb->query($sql) === false) throw new RuntimeException("$wpdb->last_error: $sql"); };
  $copy = function ($from, $to, $spared = '/^$/') use ($wpdb, $run) {
    $tablesOf = fn ($database) => preg_grep($spared, $wpdb->get_col("SHOW TABLES FROM $database"), PREG_GREP_INVERT);
    $run("CREATE DATABASE IF NOT EXISTS $to");
    $run("SET sql_mode = ''");
    foreach ($tablesOf($to) as $table) $run("DROP TABLE $to.$table");
    foreach ($tablesOf($from) as $table) {
      // Unlike CREATE TABLE LIKE, this keeps the next ID, as a dump does.
      $run(preg_replace('/^CREATE TABLE \S+/', "CREATE TABLE $to.$table", $wpdb->get_var("SHOW CREATE TABLE $from.$table", 1)));
      $run("INSERT INTO $to.$table SELECT * FROM $from.$table");
    }
  };`;

export interface Cloning {
  /** What becomes of the bridge's tables. */
  index: 'copied' | 'kept' | 'dropped';
  uploads: boolean;
  replace: boolean;
}

/** A site that serves seed after seed. */
export class TeamSite {
  /** Application passwords are in the database, so a clone has those of its origin. */
  passwords: { admin: string; editor: string };

  private constructor(
    readonly site: TestSite,
    private readonly database: string,
    private readonly editorPassword: string,
  ) {
    this.passwords = { admin: site.password, editor: editorPassword };
  }

  static async create(host: TestHost, name: string, firstId: number): Promise<TeamSite> {
    const site = await host.site(name, { firstId });
    await site.installPlugin(pluginArchive());
    await site.muPlugin('team', PLUGIN);
    const [database, password] = await site.php<string[]>(`
      [$password] = WP_Application_Passwords::create_new_application_password(get_user_by('login', 'editor')->ID, ['name' => 'Editor']);
      return [DB_NAME, $password];`);
    return new TeamSite(site, database, password);
  }

  get #uploads(): string {
    return join(this.site.contentDir, 'uploads');
  }

  #emptyUploads(): void {
    rmSync(this.#uploads, { recursive: true });
    mkdirSync(this.#uploads);
  }

  /** Keeps the state that `reset` returns to. */
  async keep(): Promise<void> {
    await this.site.php(`${COPY_TABLES} $copy(DB_NAME, DB_NAME . '_kept');`);
    cpSync(this.#uploads, `${this.#uploads}-kept`, { recursive: true });
  }

  async reset(): Promise<void> {
    await this.site.php(`${COPY_TABLES} $copy(DB_NAME . '_kept', DB_NAME);`);
    this.#emptyUploads();
    cpSync(`${this.#uploads}-kept`, this.#uploads, { recursive: true });
    this.refuseWrite(undefined);
    this.passwords = { admin: this.site.password, editor: this.editorPassword };
  }

  async cloneFrom(origin: TeamSite, { index, uploads, replace }: Cloning): Promise<void> {
    await this.site.php(
      `${COPY_TABLES}
      [$origin, $from, $to, $index, $replace] = $input;
      $copy($origin, DB_NAME, $index === 'copied' ? '/^$/' : '/galley/');
      if ($index === 'dropped') foreach ($wpdb->get_col("SHOW TABLES LIKE '%galley%'") as $table) $run("DROP TABLE $table");
      $run("UPDATE $wpdb->options SET option_value = '$to' WHERE option_name IN ('home', 'siteurl')");
      if ($replace) $run("UPDATE $wpdb->posts SET post_content = REPLACE(post_content, '$from', '$to'), guid = REPLACE(guid, '$from', '$to')");`,
      [origin.database, origin.site.url, this.site.url, index, replace],
    );
    this.#emptyUploads();
    if (uploads) cpSync(origin.#uploads, this.#uploads, { recursive: true });
    this.passwords = origin.passwords;
  }

  /** Makes a plugin throw for one post, after it has let some pass. */
  refuseWrite(after: number | undefined): void {
    const file = join(this.site.contentDir, 'refused');
    if (after === undefined) rmSync(file, { force: true });
    else writeFileSync(file, String(after));
  }

  /** A view counts itself, and the theme's header makes a fallback menu where there is none. */
  async visit(id: number): Promise<void> {
    const response = await fetch(`${this.site.url}/?page_id=${id}`);
    await response.text();
    if (response.status >= 500) throw new Error(`A visit to ${this.site.name} got HTTP ${response.status}.`);
  }

  /** Loads a page as the editor does, or with `content` saves it. */
  async asEditor(id: number, content?: string): Promise<string> {
    const response = await fetch(`${this.site.url}/?rest_route=/wp/v2/pages/${id}&context=edit`, {
      headers: {
        authorization: `Basic ${btoa(`editor:${this.passwords.editor}`)}`,
        'content-type': 'application/json',
      },
      ...(content !== undefined && { method: 'POST', body: JSON.stringify({ content }) }),
    });
    if (!response.ok) throw new Error(`The editor got HTTP ${response.status}: ${await response.text()}`);
    return ((await response.json()) as { content: { raw: string } }).content.raw;
  }
}

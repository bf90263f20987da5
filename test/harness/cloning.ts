import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { TestSite } from './site.ts';

export interface CopyOptions {
  /** Tables that the target keeps, without their prefix. */
  except?: string[];
  /** The only tables to copy. */
  only?: string[];
  uploads?: boolean;
  /** Text to replace, before the copy's first request. By default the one site's address becomes the other's. */
  replace?: [from: string, to: string][];
}

const COPY = `
  [$target, $except, $only, $replace, $home] = $input;
  $swap = function ($value) use (&$swap, $replace) {
    if (is_string($value) && is_serialized($value)) return serialize($swap(unserialize($value)));
    if (is_string($value)) return str_replace(array_column($replace, 0), array_column($replace, 1), $value);
    return is_array($value) ? array_map($swap, $value) : $value;
  };
  foreach ($wpdb->get_col('SHOW TABLES') as $table) {
    $name = substr($table, strlen($wpdb->prefix));
    if (in_array($name, $except) || ($only && !in_array($name, $only))) continue;
    foreach (["DROP TABLE IF EXISTS $target$name", "CREATE TABLE $target$name LIKE $table", "INSERT INTO $target$name SELECT * FROM $table"] as $sql) {
      $wpdb->query($sql) === false && throw new RuntimeException($wpdb->last_error);
    }
  }
  foreach ([['posts', 'ID', 'post_content'], ['postmeta', 'meta_id', 'meta_value']] as [$name, $id, $column]) {
    foreach ($wpdb->get_results("SELECT $id AS id, $column AS text FROM $target$name") as $row) {
      $text = $swap($row->text);
      $text === $row->text || $wpdb->query($wpdb->prepare("UPDATE $target$name SET $column = %s WHERE $id = $row->id", $text));
    }
  }
  $wpdb->query($wpdb->prepare("UPDATE {$target}options SET option_value = %s WHERE option_name IN ('home', 'siteurl')", $home));`;

/** Copies one site over another on the same host, as "copy to staging" does. Both must have the same table prefix. */
export async function copySite(from: TestSite, to: TestSite, options: CopyOptions = {}): Promise<void> {
  const { except = [], only = [], uploads = true, replace = [[from.url, to.url]] } = options;
  const target = await to.php<string>('return DB_NAME . ".$wpdb->prefix";');
  await from.php(COPY, [target, except, only, replace, to.url]);
  await rm(join(to.contentDir, 'uploads'), { recursive: true, force: true });
  if (uploads) await cp(join(from.contentDir, 'uploads'), join(to.contentDir, 'uploads'), { recursive: true });
  if (only.length === 0 && !except.includes('usermeta')) to.password = from.password;
}

<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

use Galley\Bridge\Database\Database;

/**
 * Keeps autosaves restorable after Galley writes to their post. WordPress deletes an autosave that is older than its
 * post, since it assumes that the author has saved since.
 */
final class Autosaves
{
    public const FIELDS = ['post_title', 'post_content', 'post_excerpt'];

    /** @return int[] The autosaves that WordPress would offer to restore. */
    public static function restorable(int $post): array
    {
        global $wpdb;
        $rows = Database::rows("SELECT a.ID FROM $wpdb->posts a JOIN $wpdb->posts p ON p.ID = a.post_parent
            WHERE p.ID = %d AND a.post_name = %s AND a.post_type = 'revision'
            AND a.post_modified_gmt > p.post_modified_gmt", [$post, "$post-autosave-v1"]);
        return array_map('intval', array_column($rows, 'ID'));
    }

    /** Sets their modification time to a second after the post's. */
    public static function keepRestorable(int $post, array $autosaves): void
    {
        global $wpdb;
        foreach ($autosaves as $id) {
            $modified = Database::rows("SELECT post_modified_gmt FROM $wpdb->posts WHERE ID = %d", [$post])[0];
            $gmt = gmdate('Y-m-d H:i:s', strtotime("$modified->post_modified_gmt UTC") + 1);
            $sql = "UPDATE $wpdb->posts SET post_modified = %s, post_modified_gmt = %s WHERE ID = %d AND post_modified_gmt < %s";
            Database::run($sql, [get_date_from_gmt($gmt), $gmt, $id, $gmt]);
            clean_post_cache($id);
        }
    }
}

<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Guards\SideEffects;
use Galley\Bridge\Profiles\Plugin;

final class RankMath extends Plugin
{
    private const SHORTCUT = 'rank_math_shortcode_schema_';

    public function id(): string
    {
        return 'rank_math';
    }

    public function stores(): array
    {
        return ['table rank_math_redirections' => RankMathRedirects::class];
    }

    /** The redirect for a changed slug was made where the editor changed it, and travels. IndexNow is a ping. */
    public function beforeWrites(bool $isCarried): void
    {
        if (defined('RANK_MATH_VERSION')) {
            SideEffects::unhookMethods([
                'RankMath\Instant_Indexing\Instant_Indexing::save_post',
                ...($isCarried ? ['RankMath\Redirections\Watcher::handle_*_update'] : []),
            ]);
        }
    }

    /** A schema's shortcode finds it by the number of its row of meta, which differs from site to site. */
    public function afterPost(int $id, string $type): void
    {
        global $wpdb;
        if (! defined('RANK_MATH_VERSION')) {
            return;
        }
        $sql = "SELECT meta_id, meta_key, meta_value FROM $wpdb->postmeta WHERE post_id = %d AND meta_key LIKE %s";
        $shortcuts = [];
        foreach (Database::rows($sql, [$id, 'rank_math_%schema_%']) as $row) {
            $shortcode = Serialized::asArray($row->meta_value)['metadata']['shortcode'] ?? null;
            if (strpos($row->meta_key, self::SHORTCUT) === 0) {
                delete_metadata_by_mid('post', (int) $row->meta_id);
            } elseif (is_string($shortcode)) {
                $shortcuts[self::SHORTCUT . $shortcode] = $row->meta_id;
            }
        }
        foreach ($shortcuts as $key => $metaId) {
            add_post_meta($id, wp_slash($key), $metaId);
        }
    }

    public function afterWrites(array $writes): void
    {
        if (! $writes || ! defined('RANK_MATH_VERSION')) {
            return;
        }
        // A module gets its tables only as somebody switches it on.
        if (in_array('rank_math_modules', self::idsIn($writes, 'option'), true) && class_exists('RankMath\Installer')) {
            \RankMath\Installer::create_tables(OptionRow::asArray('rank_math_modules'));
        }
        // Rank Math watches for changes to its sitemaps only in wp-admin and cron.
        if (class_exists('RankMath\Sitemap\Cache')) {
            \RankMath\Sitemap\Cache::invalidate_storage();
        }
    }
}

<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Profiles\Overlay;

/** An attachment's folder in Real Media Library, as the names on the way to it. Folders are made as they are needed. */
final class RealMediaLibraryFolders implements Overlay
{
    private const ROOT = -1;

    private static function table(string $ending = ''): string
    {
        return $GLOBALS['wpdb']->prefix . "realmedialibrary$ending";
    }

    /** @return array<int, object> */
    private static function folders(): array
    {
        return array_column(Database::rows('SELECT id, parent, name, absolute FROM ' . self::table() . ' ORDER BY id'), null, 'id');
    }

    public function field(): string
    {
        return 'folder';
    }

    public function values(string $owner, string $type, array $ids): array
    {
        if ($owner !== 'post' || $type !== 'attachment') {
            return [];
        }
        [$folders, $paths] = [self::folders(), []];
        $sql = 'SELECT attachment, fid FROM ' . self::table('_posts') . ' WHERE attachment IN (' . Database::idList($ids) . ')';
        foreach (Database::rows($sql) as $row) {
            for ($at = $row->fid, $depth = 0; isset($folders[$at]) && $depth < 50; $at = $folders[$at]->parent, $depth++) {
                $paths[$row->attachment] = [$folders[$at]->name, ...$paths[$row->attachment] ?? []];
            }
        }
        return $paths;
    }

    public function check(string $owner, $value): void
    {
    }

    public function set(string $owner, string $type, int $id, $value): void
    {
        global $wpdb;
        $folder = array_reduce((array) $value, [self::class, 'child'], self::ROOT);
        Database::check($wpdb->delete(self::table('_posts'), ['attachment' => $id]) !== false);
        Database::check($wpdb->insert(self::table('_posts'), ['attachment' => $id, 'fid' => $folder, 'isShortcut' => 0]) !== false);
        // The plugin counts a folder again when it finds no count.
        Database::run('UPDATE ' . self::table() . ' SET cnt = NULL');
    }

    private static function child(int $parent, string $name): int
    {
        global $wpdb;
        $folders = self::folders();
        $siblings = array_filter($folders, fn ($folder) => (int) $folder->parent === $parent);
        $found = array_key_first(array_filter($siblings, fn ($folder) => $folder->name === $name));
        if ($found === null) {
            $slug = sanitize_title($name);
            Database::check($wpdb->insert(self::table(), [
                'parent' => $parent,
                'name' => $name,
                'slug' => $slug,
                'absolute' => isset($folders[$parent]) ? "{$folders[$parent]->absolute}/$slug" : $slug,
                'owner' => get_current_user_id(),
                'ord' => count($siblings) + 1,
                'type' => '0',
                'restrictions' => '',
            ]) !== false);
        }
        return $found ?? $wpdb->insert_id;
    }
}

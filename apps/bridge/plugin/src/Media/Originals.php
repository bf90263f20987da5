<?php

declare(strict_types=1);

namespace Galley\Bridge\Media;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Serialized;

/** The file that an attachment was made from. After an edit in the media library, that is the edited picture. */
final class Originals
{
    private const COPY_SUFFIX = '/-(scaled|rotated)\.\w+$/';

    /** @return array<int, string> The first raw value of the key, by post ID. */
    public static function metaOf(string $key, array $ids): array
    {
        global $wpdb;
        $sql = "SELECT post_id, meta_value FROM $wpdb->postmeta
            WHERE meta_key = %s AND post_id IN (" . Database::idList($ids) . ') ORDER BY meta_id DESC';
        return $ids ? array_column(Database::rows($sql, [$key]), 'meta_value', 'post_id') : [];
    }

    /** @return array<int, string> Paths under uploads/. */
    public static function paths(array $ids): array
    {
        $base = Uploads::dir() . '/';
        $relative = fn ($path) => str_starts_with("$path", $base) ? substr($path, strlen($base)) : "$path";
        $paths = array_map($relative, self::metaOf('_wp_attached_file', $ids));
        // Some optimizers delete the original and keep the scaled copy.
        return array_filter(self::uploadedAs($paths), [Uploads::class, 'existing']) + $paths;
    }

    /** @return array<int, string> For those of the paths that are scaled or rotated copies, the paths of their originals. */
    public static function uploadedAs(array $paths): array
    {
        $originals = [];
        $copies = preg_grep(self::COPY_SUFFIX, $paths);
        foreach (self::metaOf('_wp_attachment_metadata', array_keys($copies)) as $id => $raw) {
            $name = wp_basename($paths[$id]);
            $original = Serialized::unserialize($raw)[0]['original_image'] ?? '';
            if (Uploads::stem($original) === preg_replace(self::COPY_SUFFIX, '', $name)) {
                $originals[$id] = substr($paths[$id], 0, -strlen($name)) . $original;
            }
        }
        return $originals;
    }

    public static function describe(int $id): array
    {
        $path = self::paths([$id])[$id] ?? '';
        $attached = self::metaOf('_wp_attached_file', [$id])[$id] ?? '';
        $rawMetadata = self::metaOf('_wp_attachment_metadata', [$id])[$id] ?? null;
        $metadata = (array) (Serialized::unserialize($rawMetadata)[0] ?? []);
        $description = [
            'path' => $path,
            'scaled' => wp_basename($attached) !== wp_basename($path) && preg_match('/-scaled\.\w+$/', $attached),
            'editedFrom' => (int) ($metadata['parent_image']['attachment_id'] ?? 0),
            'croppedFrom' => (int) ($metadata['attachment_parent'] ?? 0),
        ];
        $measured = Uploads::measure($path);
        if ($measured) {
            return $description + $measured;
        }
        return $description + array_filter(['original' => self::uploadedAs([$id => $path])[$id] ?? null]);
    }

    /** Records the attachments that this one was edited or cropped from. 0 means none. */
    public static function recordSources(int $id, int $editedFrom, int $croppedFrom): void
    {
        $before = wp_get_attachment_metadata($id, true) ?: [];
        $metadata = array_diff_key($before, ['parent_image' => 0, 'attachment_parent' => 0]);
        if ($editedFrom) {
            $file = (string) get_post_meta($editedFrom, '_wp_attached_file', true);
            $metadata['parent_image'] = ['attachment_id' => $editedFrom, 'file' => $file];
        }
        $metadata += array_filter(['attachment_parent' => $croppedFrom]);
        if ($metadata != $before) {
            wp_update_attachment_metadata($id, wp_slash($metadata));
        }
    }

    /** Whether an attachment other than $id has one of these as its file. */
    public static function usedByOthers(int $id, array $paths): bool
    {
        global $wpdb;
        return $paths && Database::rows("SELECT post_id FROM $wpdb->postmeta WHERE meta_key = '_wp_attached_file'
            AND post_id <> $id AND meta_value IN (" . Database::placeholders($paths) . ') LIMIT 1', $paths);
    }

    public static function isShared(int $id): bool
    {
        return self::usedByOthers($id, array_merge(self::metaOf('_wp_attached_file', [$id]), self::paths([$id])));
    }

    /** The file of an attachment, a font face or an earlier file. */
    public static function pathOf(string $id): string
    {
        if (! ctype_digit($id)) {
            return EarlierFiles::pathOf($id);
        }
        if (get_post_type((int) $id) === FontFaces::TYPE) {
            return FontFaces::pathOf((int) $id);
        }
        return self::paths([$id])[$id] ?? '';
    }
}

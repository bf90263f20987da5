<?php

declare(strict_types=1);

namespace Galley\Bridge\Media;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Http\Staging;
use Galley\Bridge\Stores\NamedValues;

/**
 * The files that a picture had before it was edited in the library. WordPress keeps them, lists them in the
 * attachment's backup sizes, and deletes them with it. An ID has the form `<attachment ID>:<MD5 of the path>`.
 */
final class EarlierFiles extends NamedValues
{
    private const KEY = '_wp_attachment_backup_sizes';

    private static function metaArrays(string $key, array $ids): array
    {
        return array_map([Serialized::class, 'asArray'], Originals::metaOf($key, $ids));
    }

    /** @return array<int, array{current: string[], earlier: array<string, string>}> Paths by attachment, the earlier ones by ID. */
    private static function filesOf(array $ids): array
    {
        $backups = self::metaArrays(self::KEY, $ids);
        $metadata = self::metaArrays('_wp_attachment_metadata', $ids);
        $attached = Originals::metaOf('_wp_attached_file', $ids);
        $files = array_fill_keys($ids, ['current' => [], 'earlier' => []]);
        foreach (array_filter(Originals::paths($ids)) as $id => $original) {
            $toPath = fn ($name) => self::inFolderOf($original, "$name");
            $sizeNames = array_column((array) ($metadata[$id]['sizes'] ?? []), 'file');
            $current = array_map($toPath, [$original, $attached[$id], ...$sizeNames]);
            $backupNames = array_column($backups[$id] ?? [], 'file');
            // The original of a scaled picture is not among the backups, though content may link to it.
            $unscaledNames = preg_replace('/-scaled(\.\w+)$/', '$1', $backupNames);
            $earlier = array_diff(array_map($toPath, [...$backupNames, ...$unscaledNames]), $current);
            $files[$id]['current'] = $current;
            foreach (array_filter($earlier, [Uploads::class, 'existing']) as $path) {
                $files[$id]['earlier']["$id:" . md5($path)] = $path;
            }
        }
        return $files;
    }

    /** A backup's `file` is a bare name, in the attachment's folder. */
    private static function inFolderOf(string $path, string $name): string
    {
        return preg_replace('#[^/]*$#', '', $path) . wp_basename($name);
    }

    /**
     * @param array $ids IDs of attachments or of earlier files. The latter start with their attachment's.
     * @return array<string, string> The paths of those attachments' earlier files, by ID.
     */
    private static function earlierPaths(array $ids): array
    {
        $attachments = array_unique(array_map('intval', $ids));
        $files = Database::inPortions($attachments, fn ($some) => self::filesOf($some));
        return array_merge([], ...array_column($files, 'earlier'));
    }

    public static function pathOf(string $id): string
    {
        return self::earlierPaths([$id])[$id] ?? '';
    }

    /** Call this before an attachment gets another file, since content on this site may link to its current ones. */
    public static function keepCurrentFiles(int $id, string $newPath): void
    {
        $replaced = array_diff(self::filesOf([$id])[$id]['current'], [$newPath]);
        self::addToBackups($id, array_filter($replaced, [Uploads::class, 'existing']));
    }

    private static function addToBackups(int $id, array $paths): void
    {
        $backups = self::metaArrays(self::KEY, [$id])[$id] ?? [];
        foreach (array_diff(array_map('wp_basename', $paths), array_column($backups, 'file')) as $name) {
            $backups['galley-' . md5($name)] = ['file' => $name];
        }
        if ($paths) {
            update_post_meta($id, self::KEY, wp_slash($backups));
        }
    }

    protected function names(array $collection): array
    {
        global $wpdb;
        $rows = Database::rows("SELECT post_id FROM $wpdb->postmeta WHERE meta_key = %s", [self::KEY]);
        return array_keys(self::earlierPaths(array_column($rows, 'post_id')));
    }

    public function page(array $collection, string $after, int $limit): array
    {
        return Uploads::withoutHashing(fn () => parent::page($collection, $after, $limit));
    }

    protected function listingFields(string $name, array $rows, array $collection): ?array
    {
        return ['slug' => $rows['file']['path']];
    }

    public function fingerprints(string $type, array $ids): array
    {
        return Uploads::withoutHashing(fn () => parent::fingerprints($type, $ids));
    }

    public function lock(string $type, string $id): void
    {
        Database::lock($GLOBALS['wpdb']->postmeta, 'post_id', (int) $id);
    }

    public function read(string $type, array $ids): array
    {
        $found = [];
        foreach (array_intersect_key(self::earlierPaths($ids), array_flip($ids)) as $id => $path) {
            $found[$id] = ['attachment' => (int) $id, 'file' => ['path' => $path] + Uploads::measure($path)];
        }
        return $found;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        if ($rows !== null) {
            Uploads::refuseUnsafe($rows['file']['path']);
            if (get_post_type($rows['attachment'] ?: -1) !== 'attachment') {
                throw new Refusal('missing_post', 'Its attachment is not on this site.');
            }
        }
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $this->check($type, $id, $rows);
        ['attachment' => $attachment, 'file' => $file] = $rows;
        $wanted = self::inFolderOf(Originals::paths([$attachment])[$attachment] ?? '', $file['path']);
        $own = self::earlierPaths([$attachment]);
        $path = $own[(string) $id] ?? $wanted;
        $isFree = fn ($path) => in_array($path, $own, true) || ! file_exists(Uploads::dir() . "/$path");
        for ($number = 1; ! $isFree($path); $number++) {
            $path = Uploads::stem($wanted) . "-$number" . substr($wanted, strlen(Uploads::stem($wanted)));
        }
        if (isset($file['blob'])) {
            if ($file['blob'] === Uploads::blobAt($path)) {
                Staging::discard($file['blob']);
            } else {
                FilePlacement::store($path, $file['blob'], []);
            }
        }
        self::addToBackups($attachment, [$path]);
        return "$attachment:" . md5($path);
    }

    /** Removes nothing, since "Restore original image" needs the backups and their files. */
    public function remove(string $type, string $id): void
    {
    }
}

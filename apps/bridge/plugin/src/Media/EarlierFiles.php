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
 * attachment's backup sizes, and deletes them with it. An ID is the attachment's, a colon, and a digest of the name.
 */
final class EarlierFiles extends NamedValues
{
    private const KEY = '_wp_attachment_backup_sizes';

    private static function arrays(string $key, array $ids): array
    {
        return array_map([Serialized::class, 'asArray'], Originals::metaOf($key, $ids));
    }

    /** @return array<int, array{present: string[], earlier: array<string, string>}> Paths; the earlier ones by ID. */
    private static function filesOf(array $ids): array
    {
        [$backups, $metadata] = [self::arrays(self::KEY, $ids), self::arrays('_wp_attachment_metadata', $ids)];
        $attached = Originals::metaOf('_wp_attached_file', $ids);
        $files = array_fill_keys($ids, ['present' => [], 'earlier' => []]);
        foreach (array_filter(Originals::paths($ids)) as $id => $original) {
            $beside = fn (array $names) => array_map(fn ($name) => self::beside($original, "$name"), $names);
            $present = $beside([$original, $attached[$id], ...array_column((array) ($metadata[$id]['sizes'] ?? []), 'file')]);
            $names = array_column($backups[$id] ?? [], 'file');
            // The original of a scaled picture is not among the backups, though content may link to it.
            $paths = $beside([...$names, ...preg_replace('/-scaled(\.\w+)$/', '$1', $names)]);
            $files[$id]['present'] = $present;
            foreach (array_filter(array_diff($paths, $present), [Uploads::class, 'existing']) as $path) {
                $files[$id]['earlier']["$id:" . md5($path)] = $path;
            }
        }
        return $files;
    }

    /** A backup's `file` is a bare name, in the attachment's folder. */
    private static function beside(string $path, string $name): string
    {
        return preg_replace('#[^/]*$#', '', $path) . wp_basename($name);
    }

    /** @return array<string, string> Paths by ID. */
    private static function of(array $attachments): array
    {
        $files = Database::inPortions(array_unique(array_map('intval', $attachments)), fn ($some) => self::filesOf($some));
        return array_merge([], ...array_column($files, 'earlier'));
    }

    public static function pathOf(string $id): string
    {
        return self::of([$id])[$id] ?? '';
    }

    /** Before an attachment gets another file. Content on this site may link to the ones that it has. */
    public static function keepPresent(int $id, string $next): void
    {
        self::remember($id, array_filter(array_diff(self::filesOf([$id])[$id]['present'], [$next]), [Uploads::class, 'existing']));
    }

    private static function remember(int $id, array $paths): void
    {
        $backups = self::arrays(self::KEY, [$id])[$id] ?? [];
        foreach (array_diff(array_map('wp_basename', $paths), array_column($backups, 'file')) as $name) {
            $backups['galley-' . md5($name)] = ['file' => $name];
        }
        $paths && update_post_meta($id, self::KEY, wp_slash($backups));
    }

    protected function names(array $collection): array
    {
        global $wpdb;
        $rows = Database::rows("SELECT post_id FROM $wpdb->postmeta WHERE meta_key = %s", [self::KEY]);
        return array_keys(self::of(array_column($rows, 'post_id')));
    }

    public function page(array $collection, string $after, int $limit): array
    {
        return Uploads::withoutHashing(fn () => parent::page($collection, $after, $limit));
    }

    protected function heading(string $name, array $rows, array $collection): ?array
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
        foreach (array_intersect_key(self::of($ids), array_flip($ids)) as $id => $path) {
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
        $wanted = self::beside(Originals::paths([$attachment])[$attachment] ?? '', $file['path']);
        $own = self::of([$attachment]);
        $path = $own[(string) $id] ?? $wanted;
        $isFree = fn ($path) => in_array($path, $own, true) || ! file_exists(Uploads::dir() . "/$path");
        for ($number = 1; ! $isFree($path); $number++) {
            $path = Uploads::stem($wanted) . "-$number" . substr($wanted, strlen(Uploads::stem($wanted)));
        }
        if (isset($file['blob'])) {
            $isThere = $file['blob'] === (Uploads::measure($path)['blob'] ?? null);
            $isThere ? Staging::discard($file['blob']) : Placement::store($path, $file['blob'], []);
        }
        self::remember($attachment, [$path]);
        return "$attachment:" . md5($path);
    }

    /** WordPress's own backups stay, since "Restore original image" needs them. So the file stays too, and is no item. */
    public function remove(string $type, string $id): void
    {
    }
}

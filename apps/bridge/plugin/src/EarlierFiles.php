<?php

declare(strict_types=1);

namespace Galley\Bridge;

/**
 * The files that a picture had before it was edited in the library. WordPress keeps them, lists them in the
 * attachment's backup sizes, and deletes them with it. An ID is the attachment's, a colon, and a digest of the name.
 */
final class EarlierFiles extends NamedValues
{
    private const KEY = '_wp_attachment_backup_sizes';

    /** @var array<int, array<string, string>> */
    private array $listed = [];

    private static function backups(int $id): array
    {
        return array_filter(Serialized::asArray(Originals::metaOf(self::KEY, [$id])[$id] ?? null), 'is_array');
    }

    /** @return string[] The paths that the attachment has now, the attached one first. */
    private static function present(int $id): array
    {
        $metadata = Serialized::asArray(Originals::metaOf('_wp_attachment_metadata', [$id])[$id] ?? null);
        $names = [Originals::metaOf('_wp_attached_file', [$id])[$id] ?? '', $metadata['original_image'] ?? ''];
        return self::beside($id, array_merge($names, array_column((array) ($metadata['sizes'] ?? []), 'file')));
    }

    /** A backup's `file` is a bare name, in the attachment's folder. */
    private static function beside(int $id, array $names): array
    {
        $folder = preg_replace('#[^/]*$#', '', Originals::paths([$id])[$id] ?? '');
        return array_map(fn ($name) => $folder . wp_basename("$name"), array_filter($names));
    }

    /** @return array<string, string> Paths by ID. */
    private static function of(int $id): array
    {
        $names = array_column(self::backups($id), 'file');
        // The original of a scaled picture is not among the backups, though content may link to it.
        $paths = self::beside($id, array_merge($names, preg_replace('/-scaled(\.\w+)$/', '$1', $names)));
        $shown = $paths ? array_diff(self::present($id), self::leftOver($id)) : [];
        $found = [];
        foreach (array_filter(array_diff($paths, $shown), [Uploads::class, 'existing']) as $path) {
            $found["$id:" . md5($path)] = $path;
        }
        return $found;
    }

    /** After an edit, the metadata goes on naming the original of the picture as it was before. */
    private static function leftOver(int $id): array
    {
        $metadata = Serialized::asArray(Originals::metaOf('_wp_attachment_metadata', [$id])[$id] ?? null);
        return array_diff(self::beside($id, [$metadata['original_image'] ?? '']), Originals::paths([$id]));
    }

    public static function pathOf(string $id): string
    {
        return self::of((int) $id)[$id] ?? '';
    }

    /** Before an attachment gets another file. Content on this site may link to the ones that it has. */
    public static function keepPresent(int $id, string $next): void
    {
        self::remember($id, array_filter(array_diff(self::present($id), [$next]), [Uploads::class, 'existing']));
    }

    private static function remember(int $id, array $paths): void
    {
        $backups = self::backups($id);
        foreach (array_diff(array_map('wp_basename', $paths), array_column($backups, 'file')) as $name) {
            $backups['galley-' . md5($name)] = ['file' => $name];
        }
        $paths && update_post_meta($id, self::KEY, wp_slash($backups));
    }

    protected function names(array $collection): array
    {
        global $wpdb;
        $ids = array_column(Database::rows("SELECT post_id FROM $wpdb->postmeta WHERE meta_key = %s", [self::KEY]), 'post_id');
        foreach (array_map('intval', $ids) as $id) {
            $this->listed[$id] = self::of($id);
        }
        return array_keys(array_merge([], ...array_values($this->listed)));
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
        foreach ($ids as $id) {
            $path = ($this->listed[(int) $id] ?? self::of((int) $id))[$id] ?? null;
            $path && $found[$id] = ['attachment' => (int) $id, 'file' => ['path' => $path] + Uploads::measure($path)];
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
        [$wanted] = self::beside($attachment, [$file['path']]);
        $own = self::of($attachment);
        $path = $own[(string) $id] ?? $wanted;
        $isFree = fn ($path) => in_array($path, $own, true) || ! file_exists(Uploads::dir() . "/$path");
        for ($number = 1; ! $isFree($path); $number++) {
            $path = Uploads::stem($wanted) . "-$number" . substr($wanted, strlen(Uploads::stem($wanted)));
        }
        isset($file['blob']) && $file['blob'] !== (Uploads::measure($path)['blob'] ?? null)
            ? Placement::store($path, $file['blob'], [])
            : isset($file['blob']) && Staging::discard($file['blob']);
        self::remember($attachment, [$path]);
        return "$attachment:" . md5($path);
    }

    /** WordPress's own backups stay, since "Restore original image" needs them. So the file stays too, and is no item. */
    public function remove(string $type, string $id): void
    {
    }
}

<?php

declare(strict_types=1);

namespace Galley\Bridge\Media;

use Galley\Bridge\Admin\Marks;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Stores\Posts;

final class Attachments extends Posts
{
    public function page(array $collection, string $after, int $limit): array
    {
        $objects = parent::page($collection, $after, $limit);
        $ids = array_column($objects, 'id');
        [$paths, $marked] = [Originals::paths($ids), Marks::among($ids)];
        $absent = array_filter($paths, fn ($path) => $path !== '' && ! Uploads::existing($path));
        $originals = Originals::uploadedAs($absent);
        $missing = $absent && ! self::isOffloaded(array_key_last($absent)) ? $absent : [];
        return array_map(fn ($object) => array_filter([
            'missing' => isset($missing[$object['id']]),
            'original' => $originals[$object['id']] ?? null,
        ]) + [
            'slug' => $paths[$object['id']] ?? '',
            'title' => $object['slug'],
            'marked' => isset($marked[$object['id']]),
        ] + $object, $objects);
    }

    /** Whether a plugin serves the file from somewhere else, so that it need not be under uploads/. */
    private static function isOffloaded(int $id): bool
    {
        return ! str_starts_with((string) wp_get_attachment_url($id), Uploads::url() . '/');
    }

    public function fingerprints(string $type, array $ids): array
    {
        $fingerprints = parent::fingerprints($type, $ids);
        $paths = Originals::paths($ids);
        foreach ($fingerprints as $id => $fingerprint) {
            $fingerprints[$id] = md5("$fingerprint " . Uploads::stamp($paths[$id] ?? ''));
        }
        return $fingerprints;
    }

    public function read(string $type, array $ids): array
    {
        $attachments = parent::read($type, $ids);
        foreach (array_keys($attachments) as $id) {
            $attachments[$id]['file'] = Originals::describe($id);
        }
        return $attachments;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        parent::check($type, $id, $rows);
        $file = $rows['file'] ?? ['path' => ''];
        $file['path'] === '' || Uploads::refuseUnsafe($file['path']);
        $isThere = isset($file['blob']) && $file['blob'] === (Uploads::measure($file['path'])['blob'] ?? null);
        $file['path'] === '' || ! isset($file['blob']) || $isThere || Uploads::refuseUnwritable($file['path']);
    }

    protected function beforeMeta(int $id, array $rows): void
    {
        global $wpdb;
        $file = $rows['file'];
        if ($file['path'] === '') {
            return;
        }
        $before = Originals::describe($id);
        $path = Placement::place($id, $before, $file);
        $path === $before['path'] || EarlierFiles::keepPresent($id, $path);
        $unchanged = $path === $before['path'] && ($file['blob'] ?? null) === ($before['blob'] ?? null);
        if (! $unchanged || $file['scaled'] !== $before['scaled'] || ! wp_get_attachment_metadata($id, true)) {
            ImageSizes::generate($id, $path, $file['scaled']);
        }
        if ($before['path'] === '') {
            $wpdb->update($wpdb->posts, ['guid' => esc_url_raw(Uploads::url() . "/$path")], ['ID' => $id]);
            clean_post_cache($id);
        }
        Originals::recordSources($id, $file['editedFrom'], $file['croppedFrom']);
    }

    public function remove(string $type, string $id): void
    {
        $post = self::existing($type, $id);
        // Translations of one picture share its file.
        $keepFiles = $post && Originals::isShared($post->ID) ? '__return_empty_string' : 'strval';
        add_filter('wp_delete_file', $keepFiles, PHP_INT_MAX);
        $removed = ! $post || wp_delete_attachment($post->ID);
        remove_filter('wp_delete_file', $keepFiles, PHP_INT_MAX);
        if (! $removed) {
            throw new Refusal('wordpress_refused', 'WordPress did not delete it.');
        }
    }
}

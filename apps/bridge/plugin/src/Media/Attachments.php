<?php

declare(strict_types=1);

namespace Galley\Bridge\Media;

use Galley\Bridge\Admin\KeepInGitCheckbox;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Stores\Posts;

/** Attachments, each with its original file. Every site generates its own sizes. */
final class Attachments extends Posts
{
    public function page(array $collection, string $after, int $limit): array
    {
        $objects = parent::page($collection, $after, $limit);
        $ids = array_column($objects, 'id');
        $paths = Originals::paths($ids);
        $marked = KeepInGitCheckbox::markedAmong($ids);
        $absent = array_filter($paths, fn ($path) => $path !== '' && ! Uploads::existing($path));
        $originals = Originals::uploadedAs($absent);
        $missing = $absent && ! self::isOffloaded(array_key_last($absent)) ? $absent : [];
        $attachments = [];
        foreach ($objects as $object) {
            $id = $object['id'];
            $ifAbsent = array_filter(['missing' => isset($missing[$id]), 'original' => $originals[$id] ?? null]);
            $heading = ['slug' => $paths[$id] ?? '', 'title' => $object['slug'], 'marked' => isset($marked[$id])];
            $attachments[] = $ifAbsent + $heading + $object;
        }
        return $attachments;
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
        if ($file['path'] === '') {
            return;
        }
        Uploads::refuseUnsafe($file['path']);
        if (isset($file['blob']) && $file['blob'] !== Uploads::blobAt($file['path'])) {
            Uploads::refuseUnwritable($file['path']);
        }
    }

    protected function beforeMeta(int $id, array $rows): void
    {
        global $wpdb;
        $file = $rows['file'];
        if ($file['path'] === '') {
            return;
        }
        $before = Originals::describe($id);
        $path = FilePlacement::place($id, $before, $file);
        if ($path !== $before['path']) {
            EarlierFiles::keepCurrentFiles($id, $path);
        }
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
        if (! $post) {
            return;
        }
        // Translations of one picture share its file. WordPress deletes no file for an empty path.
        if (Originals::isShared($post->ID)) {
            add_filter('wp_delete_file', '__return_empty_string', PHP_INT_MAX);
        }
        $removed = wp_delete_attachment($post->ID);
        remove_filter('wp_delete_file', '__return_empty_string', PHP_INT_MAX);
        if (! $removed) {
            throw new Refusal('wordpress_refused', 'WordPress did not delete it.');
        }
    }
}

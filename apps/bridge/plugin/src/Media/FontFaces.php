<?php

declare(strict_types=1);

namespace Galley\Bridge\Media;

use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Http\Staging;
use Galley\Bridge\Stores\Posts;

/** A font face of the font library, with its file. The post's content names that file, so it is never renamed. */
final class FontFaces extends Posts
{
    public const TYPE = 'wp_font_face';

    private const KEY = '_wp_font_face_file';

    /** The path under uploads/, or an empty string for a font that is served from elsewhere. */
    public static function pathOf(int $id): string
    {
        wp_cache_delete($id, 'post_meta');
        $name = (string) get_post_meta($id, self::KEY, true);
        return $name === '' ? '' : "fonts/$name";
    }

    public function fingerprints(string $type, array $ids): array
    {
        $fingerprints = parent::fingerprints($type, $ids);
        foreach ($fingerprints as $id => $fingerprint) {
            $fingerprints[$id] = md5("$fingerprint " . Uploads::stamp(self::pathOf($id)));
        }
        return $fingerprints;
    }

    public function read(string $type, array $ids): array
    {
        $faces = parent::read($type, $ids);
        foreach (array_keys($faces) as $id) {
            $faces[$id]['file'] = ['path' => self::pathOf($id)] + Uploads::measure(self::pathOf($id));
        }
        return $faces;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        parent::check($type, $id, $rows);
        $path = $rows['file']['path'] ?? '';
        if ($path === '') {
            return;
        }
        if (! preg_match('#^fonts/[^/]+\.(woff2?|ttf|otf)$#iD', $path) || ! Uploads::isHarmless($path)) {
            throw new Refusal('file_type', "$path is not a font file in uploads/fonts/.");
        }
        $current = Uploads::blobAt($path);
        $wanted = $rows['file']['blob'] ?? null;
        if ($wanted === null) {
            return;
        }
        if ($current === null) {
            Uploads::refuseUnwritable($path);
        } elseif ($current !== $wanted && self::pathOf((int) $id) !== $path) {
            throw new Refusal('file_taken', "Another font is at $path on this site. Remove it from the font library first.");
        }
    }

    protected function beforeMeta(int $id, array $rows): void
    {
        ['path' => $path, 'blob' => $blob] = $rows['file'] + ['blob' => null];
        if ($blob !== null && $path !== '') {
            $before = ['path' => self::pathOf($id)] + Uploads::measure(self::pathOf($id));
            if ($blob === Uploads::blobAt($path)) {
                Staging::discard($blob);
            } else {
                FilePlacement::store($path, $blob, $before);
            }
        }
        if ($path === '') {
            delete_post_meta($id, self::KEY);
        } else {
            update_post_meta($id, self::KEY, wp_slash(wp_basename($path)));
        }
    }
}

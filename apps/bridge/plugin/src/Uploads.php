<?php

declare(strict_types=1);

namespace Galley\Bridge;

/** Paths under uploads/. Nothing outside that folder is read or written. */
final class Uploads
{
    private const SCRIPT = '/\.(ph(p\d*|ps|t|tml|ar)|cgi|pl|py|shtml|aspx?|jsp)(\.|$)/i';

    public static function dir(): string
    {
        return untrailingslashit(wp_get_upload_dir()['basedir']);
    }

    public static function url(): string
    {
        return untrailingslashit(wp_get_upload_dir()['baseurl']);
    }

    private static function staysInside(string $path): bool
    {
        return preg_match('#(^|/)(\.|/|$)|[\\\\:\x00-\x1f]#', $path) === 0;
    }

    /** The full path, if there is such a file. */
    public static function existing(string $path): ?string
    {
        return self::staysInside($path) && is_file(self::dir() . "/$path") ? self::dir() . "/$path" : null;
    }

    public static function refuseUnsafe(string $path): void
    {
        if (! self::staysInside($path)) {
            throw new Refusal('unsafe_path', "The path $path is not a plain path under uploads/.");
        }
        if (! wp_check_filetype($path)['type'] || preg_match(self::SCRIPT, basename($path))) {
            throw new Refusal('file_type', "WordPress does not accept a file named $path.");
        }
    }

    public static function stem(string $path): string
    {
        return (string) preg_replace('#\.[^./]*$#', '', $path);
    }

    /** The ID that Git gives a file's bytes. */
    public static function blobId(string $file): string
    {
        clearstatcache(true, $file);
        $hash = hash_init('sha1');
        hash_update($hash, 'blob ' . filesize($file) . "\0");
        if (! @hash_update_file($hash, $file)) {
            throw new Refusal('file_unreadable', 'PHP may not read ' . basename($file) . '.');
        }
        return hash_final($hash);
    }
}
